import type { Primitive } from './description.ts'

// What a search answers. The server makes these and the browser reads them.

/** A stretch of a snippet. It is text, never HTML. */
export interface SnippetPart {
  text: string
  match: boolean
}

/** One row of a page, with the snippets of the helpers that have a criterion. */
export interface Hit<Row = unknown> {
  row: Row
  snippets: Partial<Record<string, SnippetPart[]>>
  /** For each `textSearch` with a criterion: its first `A` field, whole. */
  highlights?: Partial<Record<string, SnippetPart[]>>
  /** When the order is a ranker's score, such as a `textSearch`'s. It compares the hits of one search only. */
  score?: number
}

/**
 * Something to tell the person searching. Built in: `corrected`, `relaxed`, `stop_words`,
 * `correction` and `rank_capped`.
 */
export interface Notice {
  code: string
  message: string
  helper?: string
  /** Text for that helper which does find rows. */
  correction?: string
  /** With `corrected` and `relaxed`: text for that helper which is searched exactly as typed. */
  strict?: string
}

/** A page of hits. A cursor is null at that end. */
export interface FindResult<Row = unknown> {
  hits: Hit<Row>[]
  nextCursor: string | null
  previousCursor: string | null
  /** How typed text was read. As the `cursor` of `count` or `facets`, it spares them that work. */
  reading?: string
  notices: Notice[]
}

/** How to read a count: as it is, as "about", or as "at least". */
export type Accuracy = 'exact' | 'estimate' | 'atLeast'

/** How many rows match. */
export interface CountResult {
  count: number
  accuracy: Accuracy
}

/** The range that selects a bucket: `{ min, max }` for whole numbers and days, else `{ min, lt }`. */
export interface Bucket {
  min: string | number
  max?: string | number
  lt?: string | number
}

/** A value and the rows that have it. The value is itself a criterion for its helper. */
export interface FacetValue<Value = Primitive | Bucket> {
  value: Value
  /** What to show for the value, where that is a key of a `reference`. */
  label?: string
  count: number
}

/** Values come most frequent first. Buckets come in order, with the empty ones between. */
export interface Facet {
  values: FacetValue[]
  accuracy: Accuracy
}

/** All that one screen of a search shows. */
export interface ScreenResult<Row = unknown, Name extends string = string> {
  page: FindResult<Row>
  count: CountResult
  facets: Record<Name, Facet>
}
