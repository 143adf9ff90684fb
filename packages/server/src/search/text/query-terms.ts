import type { RankRequest, SearchedText, TextQuery } from '@qbe-kit/core'
import { isStopWord } from './interpret/relax.ts'
import { Lexicon } from './lexicon.ts'
import type { QueryTerm, ParsedText } from './interpretation.ts'
import { anyOf, phrases, startOf, typedForms } from './tsquery.ts'

/** Several texts, as from a list, are ranked as alternatives. */
export async function parseTexts(
  request: RankRequest,

  text: SearchedText,
  texts: readonly string[],
): Promise<ParsedText> {
  const lexicon = new Lexicon(text)
  const { normalized, splitWords, wantedTerms } = text.analysis
  const parse = (): TextQuery => {
    const members = texts.map((typed) => text.parse(typed, lexicon.root))
    return members.length === 1 && members[0] ? members[0] : { kind: 'any', members }
  }
  const typed = normalized(texts.join(' '))
  await lexicon.learn(request, [
    ...splitWords(typed).map((word) => word.text),
    ...[parse(), { kind: 'not', members: [parse()] } as const]
      .flatMap((query) => wantedTerms(query))
      .flatMap(({ spellings }) => spellings.flat()),
    ...text.synonyms.flat(2),
  ])
  // Again, now that a synonym can be found by its stem.
  return { field: request.field, text, typed, query: parse(), lexicon }
}

/** The terms of a query, each once. Stop words count only where there is nothing else. */
export function queryTermsOf({ text, lexicon }: ParsedText, query: TextQuery): QueryTerm[] {
  const terms = text.analysis.wantedTerms(query)
  const telling = terms.filter((term) => !isStopWord(term, lexicon))
  const distinct = new Map<string, QueryTerm>()
  for (const term of telling.length > 0 ? telling : terms) {
    const identity = term.words.map(lexicon.root).join(' ')
    const start = term.completes && text.analysis.fold(term.words.join(''))
    const asTyped = phrases(typedForms(term), lexicon)
    const whole = anyOf([asTyped, phrases(term.alternatives, lexicon)])
    const anyForm = anyOf([whole, start ? startOf(start) : ''])
    const isShort = term.completes === 'last' && Array.from(start ?? '').length <= 2
    const times = (distinct.get(identity)?.times ?? 0) + 1
    distinct.set(identity, { term, times, asTyped, whole, anyForm, start, isShort })
  }
  return [...distinct.values()]
}

/** Single words and nothing else. */
export function isPlain(query: TextQuery): boolean {
  const members = query.kind === 'term' ? [query] : query.members
  return (
    query.kind !== 'not' &&
    members.every((member) => member.kind === 'term' && member.words.length === 1)
  )
}

/** No longer title is kept whole. */
const LONGEST_TITLE = 150

export const titleLexeme = (words: readonly string[]): string =>
  `=${Array.from(words.join(' ')).slice(0, LONGEST_TITLE).join('')}`

/** The lexeme of a row whose title is the typed text. */
export function titleOf(
  { text, typed }: ParsedText,
  corrections?: ReadonlyMap<string, string>,
): string {
  const { splitWords, fold } = text.analysis
  return titleLexeme(
    splitWords(typed).map((word) => fold(corrections?.get(word.text) ?? word.text)),
  )
}
