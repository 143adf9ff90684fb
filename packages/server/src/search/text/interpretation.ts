import type { Field, HelperContext, Path, SearchedText, TextQuery, TextTerm } from '@qbe-kit/core'
import type { Lexicon } from './lexicon.ts'

export type Phrase = TextTerm['words']

/** What was typed for one helper, parsed, before any row is asked about it. */
export interface ParsedText {
  readonly field: Field
  readonly text: SearchedText
  /** Normalized. The places of the terms are in it. */
  readonly typed: string
  readonly query: TextQuery
  readonly lexicon: Lexicon
}

/** One distinct thing that rows are ranked by. Its strings are the text of tsqueries. */
export interface QueryTerm {
  readonly term: TextTerm
  /** How often it was typed. */
  readonly times: number
  /** With its other spellings; with its alternatives too; and with its completions and compounds too. */
  readonly asTyped: string
  readonly whole: string
  readonly anyForm: string
  /** What finds a row. Unlike `anyForm`, it completes one or two letters in titles alone. */
  readonly matches: string
  /** The start of its completions. */
  readonly start: string | undefined
  /** It is a last word of one or two letters. */
  readonly isShort: boolean
}

/** A query term with its inverse document frequency, as BM25 has it. */
export interface WeightedTerm extends QueryTerm {
  readonly idf: { readonly asTyped: number; readonly anyForm: number }
}

/** What the planner expects of the rows in a caller's scope. */
export interface TermEstimates {
  readonly rows: number
  /** With those outside the scope. */
  readonly inTable: number
  /** The rows that the search's other criteria leave. */
  readonly filtered: number
  /** The rows with each word, each start with a star, and each word as written with an = before it, that is common enough to be in the statistics. */
  readonly common: ReadonlyMap<string, number>
  /** What it expects of any other word. */
  readonly uncommon: number
  /** A word is looked up in an index. If not, every count costs a scan, so they go together. */
  readonly isIndexed: boolean
}

/** What the rows in scope say about a text. No other criterion has a part in it. */
export interface Decision {
  /** The places of the minus signs that belong to a number, and exclude nothing. */
  readonly signs: readonly number[]
  /** Other ways in which rows write a term, by its place in the text: `wi fi` for `wifi`. */
  readonly spellings: ReadonlyMap<number, readonly Phrase[]>
  /** Typed words, and what they are taken to mean, as some row spells that. */
  readonly corrections: ReadonlyMap<string, string>
  /** For those that no row has: what is searched for in their place, perhaps the start of a word. */
  readonly replacements: ReadonlyMap<string, string>
  /** The query is relaxed, because `none` of the rows has all its words, or `few`. */
  readonly relaxed: 'none' | 'few' | undefined
}

/** What one helper's typed text is taken to mean. Every part of a call goes by it. */
export interface Interpretation extends ParsedText, Decision {
  /** With its spellings and corrections, and every word still required. */
  readonly corrected: TextQuery
  /** Where the criterion is, if it is one text that the search requires. */
  readonly path: Path | undefined
  /** What rows are ranked by, if they are. */
  readonly weighted: readonly WeightedTerm[] | undefined
  /** Where the row's vector is. */
  readonly context: HelperContext
  /** There are none when a cursor has pinned the interpretation. */
  readonly estimates: TermEstimates | undefined
  /** Roughly how many rows the search has in a large scope, where the index finds them. */
  readonly expected: number | undefined
}
