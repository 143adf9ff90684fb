import type { Hit, HitDetails, Notice } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../call/call.ts'
import { toRows } from '../call/rows.ts'

const columnOf = (ranking: number, column: number): string => `qbe_column_${ranking}_${column}`

/** What the rankers want read with each row. It comes as text, since the app's loaders read the page. */
export function rankingColumns({ rankings }: Call): Fragment[] {
  return rankings.flatMap(({ columns = [] }, ranking) =>
    columns.map((value, column) => sql`(${value})::text AS ${sql.raw(columnOf(ranking, column))}`),
  )
}

/** Each row's values of one ranking's columns. */
function cellsOf({ rankings }: Call, ranking: number, rows: readonly Row[]): (string | null)[][] {
  const { columns = [] } = rankings[ranking] ?? {}
  return rows.map((row) => columns.map((_, at) => row[columnOf(ranking, at)] as string | null))
}

/** With `isScored`, the first column of the order is a ranker's score. */
export async function toHits(call: Call, page: readonly Row[], isScored: boolean): Promise<Hit[]> {
  const rows = await toRows(call.settings, page)
  const hits = rows.map((row): Hit => ({ row, snippets: {} }))
  for (const [at, { details }] of call.rankings.entries()) {
    const added = (await details?.(cellsOf(call, at, page))) ?? []
    hits.forEach((hit, row) => addDetails(hit, added[row] ?? {}))
  }
  return isScored ? hits.map((hit, at) => ({ ...hit, score: Number(page[at]?.qbe_at_0) })) : hits
}

/** Each kind of detail is by helper's name, and several helpers may give the same kind. */
function addDetails(hit: Hit, details: HitDetails): void {
  for (const kind of Object.keys(details) as (keyof HitDetails)[])
    hit[kind] = { ...hit[kind], ...details[kind] }
}

export async function rankingNotices(
  call: Call,
  page: readonly Row[],
  isFirstPage: boolean,
): Promise<Notice[]> {
  const notices: Notice[] = []
  for (const [at, ranking] of call.rankings.entries()) {
    const isUnexplained = isFirstPage && page.length === 0 && notices.length === 0
    notices.push(...((await ranking.notices?.(cellsOf(call, at, page), { isUnexplained })) ?? []))
  }
  return notices
}
