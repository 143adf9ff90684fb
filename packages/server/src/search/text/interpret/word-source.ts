import type { HelperContext, RankRequest, SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { firstRowsByIndex } from '../../planner/steering.ts'

/** The index lists every row of a word to say that it has one, so a few of its rows are asked for first. */
export const THINNING = 64

/** Some rows with words: the registry's own, or those of a reference. */
export interface WordSource {
  readonly vector: Fragment
  /** FROM and WHERE for those that match a tsquery, or for all. */
  readonly rows: (query?: Fragment) => Fragment
}

/** A condition inside the caller's scope, with nothing else of the search. */
export const withinScope = ({ scope }: RankRequest, condition: Fragment): Fragment =>
  scope ? sql.all(scope, condition) : condition

export const inScope = (request: RankRequest, condition: Fragment): Fragment =>
  sql`FROM ${request.table} WHERE ${withinScope(request, condition)}`

export function rowsInScope(
  request: RankRequest,
  text: SearchedText,
  context: HelperContext,
): WordSource {
  return {
    vector: context.expression,
    rows: (query) => inScope(request, query ? text.has(query, context) : sql`TRUE`),
  }
}

const sourceOf = (from: Fragment, vector: Fragment): WordSource => ({
  vector,
  rows: (query) => sql`FROM ${from} WHERE ${query ? sql`${vector} @@ ${query}` : sql`TRUE`}`,
})

/**
 * The quickest way to the index: no scope and no join. What it lacks, no row in scope has. What it
 * has may be out of scope, or in a table of words be left from a partition that was dropped.
 */
export function wholeIndex(
  { table, context }: RankRequest,
  { wordsTable }: SearchedText,
): WordSource {
  return wordsTable
    ? sourceOf(wordsTable.view, sql`qbe_words`)
    : sourceOf(table, context.expression)
}

export function referredSources({ referred }: SearchedText, context: HelperContext): WordSource[] {
  return referred.map(({ reference, vector }) =>
    sourceOf(sql`(${reference.rows(context)}) AS qbe_other`, vector(sql`qbe_text`)),
  )
}

/** Rows that a statement has read already, in a query of its WITH. */
export const rowsRead = (name: Fragment): WordSource => sourceOf(name, sql`qbe_vector`)

export const cappedCount = (rows: Fragment, cap: number | Fragment): Fragment =>
  sql`(SELECT count(*)::float8 FROM ${firstRowsByIndex(sql`SELECT ${rows}`, cap)} AS qbe_first)`
