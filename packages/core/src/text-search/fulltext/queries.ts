import { sql, type Fragment } from '@qbe-kit/sql'
import { allOf, parseWebSearch, quoteTerm, wordsOf } from './web-syntax.ts'

/** The tsqueries that one typed text stands for. */
export interface Queries {
  /** Whole words only. Empty when they are all stop words. */
  readonly words: Fragment
  /** What a row must match. */
  readonly match: Fragment
  /** Any one wanted term, for highlighting. */
  readonly anyTerm: Fragment
  /**
   * For a half-typed word that is already longer than its stem, as "configurat" is than
   * "configur". Too loose to select rows, but it ranks and highlights those that `match` found.
   */
  readonly loose?: Fragment
}

const LONGEST_SUFFIX = 5
const SHORTEST_STEM = 3

export function rawQueries(text: string, config: Fragment): Queries {
  const query = sql`to_tsquery(${config}, ${text})`
  return { words: query, match: query, anyTerm: query }
}

/** `unstemmed` is the configuration for the half-typed last word, if prefixes are on. */
export function webQueries(text: string, config: Fragment, unstemmed?: Fragment): Queries {
  const alternatives = parseWebSearch(text)
  const stemmed = (query: string): Fragment => sql`to_tsquery(${config}, ${query})`
  const words = stemmed(alternatives.map(allOf).join(' | '))
  const wanted = alternatives.flat().filter((term) => !term.isNegated)
  const anyTerm = stemmed(wanted.map((term) => quoteTerm(term.text)).join(' | '))

  const others = [...(alternatives.at(-1) ?? [])]
  const last = others.pop()
  const parts = wordsOf(last?.text ?? '')
  if (!unstemmed || !last || last.isNegated || last.isQuoted || parts.length === 0) {
    return { words, match: words, anyTerm }
  }
  // The parser may keep "a-b" whole or split it, so both readings are tried.
  const starts = new Set([quoteTerm(last.text), parts.map(quoteTerm).join(' & ')])
  const start = sql`to_tsquery(${unstemmed}, ${[...starts].map((query) => `${query}:*`).join(' | ')})`
  const withOthers = others.length > 0 ? sql`(${stemmed(allOf(others))} && ${start})` : start
  const stems = stemsOf(parts.at(-1) ?? '').map(quoteTerm)
  return {
    words,
    match: sql`(${words} || ${withOthers})`,
    anyTerm: sql`(${anyTerm} || ${start})`,
    loose: stems.length > 0 ? sql`to_tsquery(${unstemmed}, ${stems.join(' | ')})` : undefined,
  }
}

/** The beginnings of a word that could be its stem, longest first. */
function stemsOf(word: string): string[] {
  const letters = Array.from(word)
  const count = Math.max(0, Math.min(LONGEST_SUFFIX, letters.length - SHORTEST_STEM))
  return Array.from({ length: count }, (_, cut) => letters.slice(0, -cut - 1).join(''))
}
