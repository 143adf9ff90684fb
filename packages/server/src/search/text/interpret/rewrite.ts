import type { TextQuery, TextTerm } from '@qbe-kit/core'
import type { Decision, ParsedText } from '../interpretation.ts'
import { hasCompounds, REVERSED } from '../table-lexemes.ts'
import { anyOf, startOf } from '../tsquery.ts'

export const AS_TYPED: Decision = {
  signs: [],
  spellings: new Map(),
  corrections: new Map(),
  replacements: new Map(),
  relaxed: undefined,
}

/** Shorter words are inside too many others by chance, as `Eis` is in `Preis`. */
const SHORTEST_PART = { ending: 4, start: 5 }

export const isCorrectable = ({ words, isQuoted, completes }: TextTerm): boolean =>
  !isQuoted &&
  completes !== 'star' &&
  words.length === 1 &&
  /^[\p{L}\p{M}]{3,}$/u.test(words.join())

/** The query that a decision makes of the typed one. Excluded words stay as they are. */
export function rewritten(parsed: ParsedText, decision: Partial<Decision>): TextQuery {
  const { lexicon } = parsed
  const { spellings, corrections, replacements } = { ...AS_TYPED, ...decision }

  function wanted(typed: TextTerm): TextTerm {
    const word = isCorrectable(typed) ? typed.words.join() : ''
    const [replacement, correction] = [replacements.get(word), corrections.get(word)]
    const term: TextTerm = replacement
      ? { ...typed, words: [replacement], spellings: [] }
      : {
          ...typed,
          spellings: [...typed.spellings, ...(spellings.get(typed.start) ?? [])],
          alternatives: correction ? [...typed.alternatives, [correction]] : typed.alternatives,
        }
    return { ...term, also: compoundsOf(parsed, term) }
  }

  function visit(query: TextQuery, isExcluded: boolean): TextQuery {
    if (query.kind !== 'term')
      return {
        ...query,
        members: query.members.map((member) => visit(member, isExcluded || query.kind === 'not')),
      }
    const term = isExcluded ? query : wanted(query)
    return term.words.every(lexicon.knows)
      ? { ...term, isStopWord: term.words.every(lexicon.isStopWord) }
      : term
  }
  return visit(parsed.query, false)
}

/** A tsquery for the compounds that end or start with a word, where the rows have lexemes for that. */
function compoundsOf({ text, lexicon }: ParsedText, term: TextTerm): string | undefined {
  const word = term.words.join()
  if (!text.wordsTable || !hasCompounds(text.wordsTable.language) || !isCorrectable(term))
    return undefined
  if (word.length < SHORTEST_PART.ending || lexicon.isStopWord(word)) return undefined
  const endings = lexicon.lexemes(word).filter(({ length }) => length >= SHORTEST_PART.ending)
  return anyOf([
    ...endings.map((ending) => startOf(REVERSED + Array.from(ending).reverse().join(''))),
    word.length >= SHORTEST_PART.start ? startOf(text.analysis.fold(word)) : '',
  ])
}
