import type { FacetSource } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { Population } from './population.ts'

/** One group of a tally. `value` is JSON text, so that no digit is lost on the way. */
export interface Counted {
  value: string
  count: number
  /** Its place among the chosen values, from 1. */
  chosen: number | null
}

/** One thing to count over a population. */
export interface Tally {
  readonly source: FacetSource
  /** What to group by, given the value. Null is not counted. Default: the value. */
  readonly group?: (value: Fragment) => Fragment
  /** The most frequent so many. */
  readonly limit: number
  /** JSON texts of the values to return whatever their count. */
  readonly chosen?: readonly string[]
}

const columnName = (at: number): Fragment => sql.raw(`qbe_${at}`)

/** Reads the population once, however many sources there are. */
export function withRows(
  population: Pick<Population, 'select'>,
  sources: readonly FacetSource[],
): Fragment {
  const columns = sources.map(({ value }, at) => sql`${value} AS ${columnName(at)}`)
  return sql`WITH qbe_rows AS (${population.select(sql.list(columns))})`
}

/** The values of one source, each once per row, as `qbe_value`. */
export function valuesOf({ each, keep }: FacetSource, at: number): Fragment {
  const column = columnName(at)
  const values = each ? sql`DISTINCT ${each(column)}` : column
  const where = keep ? keep(sql`qbe_value`, column) : sql`TRUE`
  return sql`(SELECT qbe_value FROM qbe_rows, LATERAL (SELECT ${values} AS qbe_value) AS qbe_each WHERE ${where}) AS qbe_values`
}

/** The groups of each tally, most frequent first, in one statement. */
export async function countTallies(
  call: Call,
  population: Pick<Population, 'select' | 'weight'>,
  tallies: readonly Tally[],
): Promise<Counted[][]> {
  if (tallies.length === 0) return []
  const selects = tallies.map(({ source, group = (value) => value, limit, chosen = [] }, at) => {
    const groups = sql`SELECT ${group(sql`qbe_value`)} AS value, count(*) AS count FROM ${valuesOf(source, at)} GROUP BY 1`
    const ranked = sql`SELECT value, count, array_position(${chosen}::jsonb[], to_jsonb(value)) AS chosen, row_number() OVER (ORDER BY count DESC, value) AS place FROM (${groups}) AS groups WHERE value IS NOT NULL`
    return sql`SELECT ${at}::int AS tally, to_jsonb(value)::text AS value, count::float8, chosen, place FROM (${ranked}) AS ranked WHERE place <= ${limit} OR chosen IS NOT NULL`
  })
  const sources = tallies.map(({ source }) => source)
  const rows = await call.query<Counted & { tally: number }>(
    sql`${withRows(population, sources)} ${sql` UNION ALL `.join(selects)} ORDER BY tally, place`,
  )
  return tallies.map((_, at) =>
    rows
      .filter(({ tally }) => tally === at)
      .map(({ value, count, chosen }) => ({
        value,
        count: Math.round(count * population.weight),
        chosen,
      })),
  )
}
