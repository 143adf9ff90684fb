import type { CountResult } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { drawSample, FOR_COUNT, FOR_VALUES, measureTable } from './block-sample.ts'
import { breakEven, isLedByText, isSlowToTest, readingLimit, type MatchEstimate } from './cost.ts'
import { readTallies, type Pass, type Tallied, type Tally } from './tally.ts'
import { WITHOUT_JIT } from '../call/server-settings.ts'
import { NO_TABLE_SCAN } from '../planner/steering.ts'
import { isJoin } from '../planner/broad-filters.ts'

/** Some matches, counted and tallied. */
export interface Counts extends CountResult {
  /** What each tally's statement gave, not yet weighted. */
  readonly summaries: readonly unknown[]
  /** How many matches each row that was read stands for. */
  readonly weight: number
  /** Selects from the same rows again. */
  readonly select: (columns: Fragment) => Fragment
}

/** An estimate this far above the exactCount limit cannot be of a count below it. */
const SURELY_MORE = 1.5

export const selecting =
  ({ settings }: Call, where: Fragment) =>
  (columns: Fragment): Fragment =>
    sql`SELECT ${columns} FROM ${settings.table} WHERE ${where}`

/** Reads every match once for all the passes. Undefined if there are more than `most`. */
export async function readAll(
  call: Call,
  { where, scansTable }: MatchEstimate,
  passes: readonly Pass[],
  most: number,
): Promise<Counts[] | undefined> {
  // Testing every row's text is several times slower than the index, however common the word.
  const steered = scansTable && isLedByText(call) ? call.withSettings(NO_TABLE_SCAN) : call
  const rescans =
    scansTable &&
    most === Infinity &&
    !call.plan.filters.some((filter) => isSlowToTest(filter) || isJoin(filter))
  const tallied = await readTallies(
    steered,
    { select: selecting(call, where), most, rescans },
    passes,
  )
  return tallied?.map(({ count, summaries }, at) => ({
    count,
    // The word depends on the count alone, so it does not change with the planner's statistics.
    accuracy: count > call.settings.limits.exactCount ? 'estimate' : 'exact',
    summaries,
    weight: 1,
    select: selecting(call, sql.all(where, passes[at]?.condition ?? sql`TRUE`)),
  }))
}

/** Reads all the matches or a sample of them, whichever is quicker; of a view, the first so many. */
export async function tallyMatches(
  outer: Call,
  found: MatchEstimate,
  tallies: readonly Tally[],
): Promise<Counts> {
  const call = outer.withSettings(WITHOUT_JIT)
  const { exactCount } = call.settings.limits
  const precision = tallies.length > 0 ? FOR_VALUES : FOR_COUNT
  const passes = [{ tallies }]
  const read = async (most: number): Promise<Counts | undefined> =>
    most > 0 ? (await readAll(call, found, passes, most))?.[0] : undefined

  const all = await read(readingLimit(call, found, precision))
  if (all) return all
  const over = async (select: Counts['select'], weight: number): Promise<Counts> => {
    const [tallied] = (await readTallies(call, { select, isSample: true }, passes)) as [Tallied]
    const count = Math.round(tallied.count * weight)
    return { count, accuracy: 'estimate', summaries: tallied.summaries, weight, select }
  }

  const tableSize = found.tableSize === 'unmeasured' ? await measureTable(call) : found.tableSize
  if (!tableSize) {
    const first = (columns: Fragment): Fragment =>
      sql`${selecting(call, found.where)(columns)} LIMIT ${exactCount}`
    const bound = { count: exactCount, summaries: [], weight: 1, select: first }
    return { ...(tallies.length > 0 ? await over(first, 1) : bound), accuracy: 'atLeast' }
  }
  const worth = breakEven(call, found, tableSize, precision)
  const isIndexed = !found.scansTable || isLedByText(call)
  const fewest = Math.max(exactCount * SURELY_MORE, isIndexed ? worth : 0)
  const sample =
    worth < Infinity && (await drawSample(call, found.where, tableSize, precision, fewest))
  if (!sample) return (await read(Infinity)) as Counts
  if (tallies.length > 0) return over(sample.select, sample.weight)
  return { ...sample, count: Math.round(sample.count), accuracy: 'estimate', summaries: [] }
}
