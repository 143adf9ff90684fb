import type { Field, SearchedText, TextQuery, TextTerm } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { isStopWord } from './interpret/relax.ts'
import { Lexicon } from './lexicon.ts'
import { anyOf, phrases, startOf, typedForms } from './tsquery.ts'

/** What was typed for one helper, parsed, before any row is asked about it. */
export interface Subject {
  readonly field: Field
  readonly text: SearchedText
  /** Normalized. The places of the terms are in it. */
  readonly typed: string
  readonly query: TextQuery
  readonly lexicon: Lexicon
}

/** One distinct thing that rows are ranked by. */
export interface Sought {
  readonly term: TextTerm
  /** How often it was typed. */
  readonly times: number
  /** The tsquery for it as typed, and the one that adds its completions and alternatives. */
  readonly asTyped: string
  readonly anyForm: string
  /** The start of its completions. */
  readonly start: string | undefined
}

/** Several texts, as from a list, are ranked as alternatives. */
export async function readSubject(
  call: Call,
  field: Field,
  text: SearchedText,
  texts: readonly string[],
): Promise<Subject> {
  const lexicon = new Lexicon(text)
  const { normalized, splitWords, wantedTerms } = text.analysis
  const parse = (): TextQuery => {
    const members = texts.map((typed) => text.parse(typed, lexicon.root))
    return members.length === 1 && members[0] ? members[0] : { kind: 'any', members }
  }
  const typed = normalized(texts.join(' '))
  await lexicon.learn(call, [
    ...splitWords(typed).map((word) => word.text),
    ...wantedTerms(parse()).flatMap(({ spellings }) => spellings.flat()),
    ...text.synonyms.flat(2),
  ])
  // Again, now that a synonym can be found by its stem.
  return { field, text, typed, query: parse(), lexicon }
}

/** The terms of a query, each once. Stop words count only where there is nothing else. */
export function soughtIn({ text, lexicon }: Subject, query: TextQuery): Sought[] {
  const terms = text.analysis.wantedTerms(query)
  const telling = terms.filter((term) => !isStopWord(term, lexicon))
  const distinct = new Map<string, Sought>()
  for (const term of telling.length > 0 ? telling : terms) {
    const identity = term.words.map(lexicon.root).join(' ')
    const start = term.completes && text.analysis.fold(term.words.join(''))
    const asTyped = phrases(typedForms(term), lexicon)
    const anyForm = anyOf([
      asTyped,
      phrases(term.alternatives, lexicon),
      start ? startOf(start) : '',
    ])
    const times = (distinct.get(identity)?.times ?? 0) + 1
    distinct.set(identity, { term, times, asTyped, anyForm, start })
  }
  return [...distinct.values()]
}

/** No longer title is kept whole. */
const LONGEST_TITLE = 150

export const titleLexeme = (words: readonly string[]): string =>
  `=${Array.from(words.join(' ')).slice(0, LONGEST_TITLE).join('')}`

/** The lexeme of a row whose title is the typed text. */
export function titleOf(
  { text, typed }: Subject,
  corrections?: ReadonlyMap<string, string>,
): string {
  const { splitWords, fold } = text.analysis
  return titleLexeme(
    splitWords(typed).map((word) => fold(corrections?.get(word.text) ?? word.text)),
  )
}
