import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { plannedAlone } from '../planner/steering.ts'

/** One thing to work out from the matches. */
export interface Tally {
  /** What to read of each row. */
  readonly value: Fragment
  /** A SELECT of one JSON value, given a subquery of the rows' `qbe_value`. */
  readonly summarize: (rows: Fragment, isSample: boolean) => Fragment | Promise<Fragment>
}

/** Tallies of the same rows: all that are read, or those of them that meet a condition. */
export interface Pass {
  readonly condition?: Fragment
  readonly tallies: readonly Tally[]
}

export interface Tallied {
  readonly count: number
  readonly summaries: readonly unknown[]
}

/** The rows to read. */
interface RowSource {
  readonly select: (columns: Fragment) => Fragment
  /** With more rows than this, the reading is given up. */
  readonly most?: number
  /** The planner expects far more rows than there are. */
  readonly isSample?: boolean
  /** Each tally scans the table itself, which it can do in parallel and without a copy of the rows. */
  readonly rescans?: boolean
}

/** One statement finds the rows once, however many passes and tallies there are. */
export async function readTallies(
  call: Call,
  { select, most = Infinity, isSample = false, rescans = false }: RowSource,
  passes: readonly Pass[],
): Promise<Tallied[] | undefined> {
  const columns: Fragment[] = []
  const column = (value: Fragment): Fragment => {
    const name = sql.raw(`qbe_${columns.length}`)
    columns.push(sql`${value} AS ${name}`)
    return name
  }
  const results: Fragment[] = []
  for (const { condition, tallies } of passes) {
    const where = condition ? sql` WHERE ${column(sql`(${condition})`)}` : sql``
    const count = condition ? sql`(SELECT count(*) FROM qbe_rows${where})` : sql`qbe_total`
    const summaries: Fragment[] = []
    for (const { value, summarize } of tallies) {
      const rows = sql`(SELECT ${column(value)} AS qbe_value FROM qbe_rows${where})`
      summaries.push(sql`(${await summarize(rows, isSample)})`)
    }
    results.push(
      sql`json_build_object('count', ${count}, 'summaries', ARRAY[${sql.list(summaries)}]::json[])`,
    )
  }
  const isBounded = most < Infinity
  const [row] = await call.query<{ passes: Tallied[] }>(sql`
    WITH qbe_rows AS ${rescans ? sql`NOT MATERIALIZED ` : sql``}(${select(sql.list(columns))}${isBounded ? sql` LIMIT ${most + 1}` : sql``})
    SELECT json_build_array(${sql.list(results)}) AS passes
    FROM ${plannedAlone(sql`SELECT count(*) AS qbe_total FROM qbe_rows`)} AS qbe_counted
    ${isBounded ? sql`WHERE qbe_total <= ${most}` : sql``}`)
  return row?.passes
}
