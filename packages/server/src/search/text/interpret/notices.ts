import type { Notice, TextTerm } from '@qbe-kit/core'
import type { Interpretation } from '../interpretation.ts'
import { isCorrectable } from './rewrite.ts'
import { isStopWord } from './relax.ts'
import { allTerms } from '../query-terms.ts'

const RELAXED = {
  none: 'No result has all of these words.',
  few: 'Few results have all of these words. Those with some follow.',
}

/** What the person searching is told about how their text was read. */
export function noticesOf(interpretation: Interpretation): Notice[] {
  const { field, text, typed, query, corrections, relaxed, lexicon } = interpretation
  const helper = field.about.name
  if (allTerms(query).length === 0 && text.analysis.splitWords(typed).length === 0)
    return [{ code: 'stop_words', message: 'The search has no words to look for.', helper }]

  /** The typed text, with each term that gives a replacement replaced. */
  const rewritten = (replace: (term: TextTerm, written: string) => string | undefined): string => {
    const distinct = new Map(
      text.analysis
        .wantedTerms(query)
        .toReversed()
        .map((term) => [term.start, term]),
    )
    return [...distinct.values()]
      .sort((a, b) => b.start - a.start)
      .reduce((whole, term) => {
        const written = typed.slice(term.start, term.end)
        return (
          whole.slice(0, term.start) + (replace(term, written) ?? written) + whole.slice(term.end)
        )
      }, typed)
  }
  const strict = rewritten((term, written) =>
    term.isQuoted ||
    text.analysis.findEmoji(written).length > 0 ||
    term.completes === 'star' ||
    isStopWord(term, lexicon)
      ? undefined
      : `${/[^\s(]/.test(typed[term.start - 1] ?? ' ') ? ' ' : ''}"${written}"`,
  )
  const notices: Notice[] = []
  if (corrections.size > 0) {
    const correction = rewritten((term) =>
      isCorrectable(term) ? corrections.get(term.words.join()) : undefined,
    )
    const message = `Showing results for "${correction}".`
    notices.push({ code: 'corrected', message, helper, correction, strict })
  }
  if (relaxed) notices.push({ code: 'relaxed', message: RELAXED[relaxed], helper, strict })
  return notices
}
