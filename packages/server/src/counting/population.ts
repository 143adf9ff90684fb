import type { CountResult } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { measureTable, sampledBlocks } from './block-sample.ts'

/** The rows to count: all the matches, a sample of them, or the first so many. */
export interface Population extends CountResult {
  readonly select: (columns: Fragment) => Fragment
  /** How many matches each selected row stands for. */
  readonly weight: number
}

/** How large a sample must be. */
export interface Precision {
  /** The matches wanted in it. */
  readonly rows: number
  /** The blocks with a match that the trial count, which sizes the sample, must have seen. */
  readonly trialBlocks: number
}

/** If every match in a block were alike, this many blocks would still give a 3.5% standard error. */
const WANTED_BLOCKS = 800
/** So that a try rarely falls just short. */
const HEADROOM = { first: 1.25, later: 1.1 }

export const FOR_COUNT: Precision = { rows: 2000, trialBlocks: WANTED_BLOCKS }
/** A value that one row in twenty has gets a standard error of 3%. The trial count is not shown. */
export const FOR_VALUES: Precision = { rows: 20_000, trialBlocks: 200 }

/** The matches, if there are few enough to count exactly. */
export async function exactPopulation(
  call: Call,
  where: Fragment,
): Promise<Population | undefined> {
  const { table, limits } = call.settings
  const select = (columns: Fragment): Fragment =>
    sql`SELECT ${columns} FROM ${table} WHERE ${where}`
  const limit = limits.exactCount === Infinity ? null : limits.exactCount + 1
  const count = await countOf(call, sql`${select(sql``)} LIMIT ${limit}`)
  return count > limits.exactCount ? undefined : { select, weight: 1, count, accuracy: 'exact' }
}

/** For more matches than the limit: a sample of them. */
export async function largePopulation(
  call: Call,
  where: Fragment,
  { rows: wantedRows, trialBlocks }: Precision,
): Promise<Population> {
  const { table, limits } = call.settings
  const all = (columns: Fragment): Fragment => sql`SELECT ${columns} FROM ${table} WHERE ${where}`
  const extent = await measureTable(call)
  if (!extent) {
    const select = (columns: Fragment): Fragment => sql`${all(columns)} LIMIT ${limits.exactCount}`
    return { select, weight: 1, count: limits.exactCount, accuracy: 'atLeast' }
  }
  const estimate = (select: Population['select'], weight: number, count: number): Population => ({
    select,
    weight,
    count: Math.max(Math.round(count), limits.exactCount + 1),
    accuracy: 'estimate',
  })

  const isCostly = call.plan.filters.some(({ field }) => field.definition.costly)
  const partitions = extent.totalBlocks / extent.blocks
  let draws = Math.ceil((trialBlocks * HEADROOM.first) / partitions)
  while (!isCostly && draws < extent.blocks / 2) {
    const from = sampledBlocks(call, extent, draws)
    const weight = extent.blocks / draws
    const seen = await call.one<{ rows: number; draws: number }>(
      sql`SELECT coalesce(sum(matches), 0)::float8 AS rows, count(*)::float8 AS draws FROM (SELECT count(*) AS matches FROM ${from} WHERE ${where} GROUP BY qbe_draw) AS hit`,
    )
    const count = seen.rows * weight
    const shortfall = Math.max(WANTED_BLOCKS / seen.draws, wantedRows / seen.rows, 1)
    if (shortfall > 1) draws = Math.ceil(draws * shortfall)
    // Matches this rare are cheaper to fetch by index than to find by chance.
    if (shortfall > 1 && (count < draws * partitions || draws >= extent.blocks / 2)) break
    // The count is good enough; whoever reads the rows gets a sample of the size that they need.
    if (seen.draws >= trialBlocks) {
      const sample = sampledBlocks(call, extent, draws)
      return estimate(
        (columns) => sql`SELECT ${columns} FROM ${sample} WHERE ${where}`,
        extent.blocks / draws,
        count,
      )
    }
    draws = Math.ceil(draws * HEADROOM.later)
  }

  const count = await countOf(call, all(sql``))
  const share = Math.min(1, wantedRows / count)
  if (share > 0.5) return estimate(all, 1, count)
  return estimate((columns) => sql`${all(columns)} AND random() < ${share}`, 1 / share, count)
}

async function countOf(call: Call, rows: Fragment): Promise<number> {
  return (
    await call.one<{ count: number }>(
      sql`SELECT count(*)::float8 AS count FROM (${rows}) AS matches`,
    )
  ).count
}
