import type { Field, HelperContext, Path, SearchedText, TextQuery, TextTerm } from '@qbe-kit/core'
import type { Lexicon } from './lexicon.ts'

/** What was typed for one helper, parsed, before any row is asked about it. */
export interface ParsedText {
  readonly field: Field
  readonly text: SearchedText
  /** Normalized. The places of the terms are in it. */
  readonly typed: string
  readonly query: TextQuery
  readonly lexicon: Lexicon
}

/** One distinct thing that rows are ranked by. */
export interface QueryTerm {
  readonly term: TextTerm
  /** How often it was typed. */
  readonly times: number
  /** Its tsqueries: as typed, with its alternatives, and with its completions too. */
  readonly asTyped: string
  readonly whole: string
  readonly anyForm: string
  /** The start of its completions. */
  readonly start: string | undefined
  /** It is a last word of one or two letters. */
  readonly isShort: boolean
}

/** A queryTerms term with its inverse document frequency, as BM25 has it. */
export interface WeightedTerm extends QueryTerm {
  readonly idf: { readonly asTyped: number; readonly anyForm: number }
}

/** What the planner expects of the rows in a caller's scope. */
export interface TermEstimates {
  readonly rows: number
  /** The rows that the search's other criteria leave. */
  readonly filtered: number
  /** The rows with each tsquery, where it is common enough to be in the statistics. */
  readonly common: ReadonlyMap<string, number>
  /** What it expects of any other word. */
  readonly uncommon: number
  /** A word is looked up in an index. If not, every question costs a scan, so they go together. */
  readonly isIndexed: boolean
}

/** Typed words, and the spellings that are searched for as well. */
export type Corrections = ReadonlyMap<string, string>

/** What the rows in scope say about a text. No other criterion has a part in it. */
export interface Decision {
  readonly corrections: Corrections
  /** The query is relaxed, because `none` of the rows has all its words, or `few`. */
  readonly relaxed: 'none' | 'few' | undefined
}

/** What one helper's typed text is taken to mean. Every part of a call goes by it. */
export interface Interpretation extends ParsedText, Decision {
  /** With its corrections, and every word still required. */
  readonly corrected: TextQuery
  /** Where the criterion is, if it is one text that the search requires. */
  readonly path: Path | undefined
  /** What rows are ranked by, if they are. */
  readonly weighted: readonly WeightedTerm[] | undefined
  /** Where the row's vector is. */
  readonly context: HelperContext
  /** There is none when a cursor has pinned the interpretation. */
  readonly estimates: TermEstimates | undefined
}
