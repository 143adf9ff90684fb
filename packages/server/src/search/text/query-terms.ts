import type { TextQuery, TextTerm } from '@qbe-kit/core'
import { isStopWord } from './interpret/relax.ts'
import type { QueryTerm, ParsedText, Phrase } from './interpretation.ts'
import { anyOf, inOrder, lexeme, phrases, startOf, typedForms } from './tsquery.ts'

/** A start of up to this many letters has a large part of all words as its completions. */
const SHORT_START = 2

export const isShortStar = ({ completes, words }: TextTerm): boolean =>
  completes === 'star' && Array.from(words.join('')).length <= SHORT_START

/** Every term, excluded ones too. */
export const allTerms = (query: TextQuery): TextTerm[] =>
  query.kind === 'term' ? [query] : query.members.flatMap(allTerms)

export const formsOf = (term: TextTerm): Phrase[] => [
  term.words,
  ...term.spellings,
  ...term.alternatives,
]

export function queryTermOf({ text, lexicon }: ParsedText, term: TextTerm, times = 1): QueryTerm {
  const { fold } = text.analysis
  const { words, completes, isExact, also = '' } = term
  const last = fold(words.at(-1) ?? '')
  const asTyped = isExact
    ? inOrder(words.map((word) => lexeme(fold(word))))
    : phrases(typedForms(term), lexicon)
  const whole = anyOf([asTyped, phrases(term.alternatives, lexicon)])
  const completions = completes
    ? inOrder([phrases([words.slice(0, -1)], lexicon), startOf(last)])
    : ''
  const anyForm = anyOf([whole, completions, also])
  const start = completes && words.length === 1 ? last : undefined
  const isShort =
    completes === 'last' && start !== undefined && Array.from(start).length <= SHORT_START
  const inTitles = text.hasLevels ? lexeme(`^${last}`) : `${startOf(last)}A`
  const matches = isShort && text.title ? anyOf([whole, inTitles]) : anyForm
  return { term, times, asTyped, whole, anyForm, matches, start, isShort }
}

/** The terms of a query, each once. Stop words count only where there is nothing else. */
export function queryTermsOf(parsed: ParsedText, query: TextQuery): QueryTerm[] {
  const { text, lexicon } = parsed
  const terms = text.analysis.wantedTerms(query)

  const telling = terms.filter((term) => !isStopWord(term, lexicon))
  const distinct = new Map<string, QueryTerm>()
  for (const term of telling.length > 0 ? telling : terms) {
    const identity = term.words.map(lexicon.root).join(' ')
    distinct.set(identity, queryTermOf(parsed, term, (distinct.get(identity)?.times ?? 0) + 1))
  }
  return [...distinct.values()]
}

/** Single words and nothing else. */
export function isPlain(query: TextQuery): boolean {
  const members = query.kind === 'term' ? [query] : query.members
  return (
    query.kind !== 'not' &&
    members.every(
      (member) => member.kind === 'term' && member.words.length === 1 && !member.isExact,
    )
  )
}

/** No longer title is kept whole. */
const LONGEST_TITLE = 150

export const titleLexeme = (words: readonly string[]): string =>
  `=${Array.from(words.join(' ')).slice(0, LONGEST_TITLE).join('')}`

/** The lexeme of a row whose title is the typed text. */
export function titleOf({ text, typed }: ParsedText, meant?: ReadonlyMap<string, string>): string {
  const { splitWords, fold } = text.analysis
  return titleLexeme(splitWords(typed).map((word) => fold(meant?.get(word.text) ?? word.text)))
}
