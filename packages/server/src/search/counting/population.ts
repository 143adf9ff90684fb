import type { CountResult } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { drawSample, FOR_COUNT, FOR_VALUES, measureTable } from './block-sample.ts'
import { breakEven, isLedByText, readingLimit, type Survey } from './survey.ts'
import { readTallies, type Pass, type Tallied, type Tally } from './tally.ts'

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
  { where, scansTable }: Survey,
  passes: readonly Pass[],
  most: number,
): Promise<Counts[] | undefined> {
  const read = (on: Call): Promise<Tallied[] | undefined> =>
    readTallies(on, { select: selecting(call, where), most }, passes)
  const tallied = await (scansTable && isLedByText(call) ? byIndex(call, read) : read(call))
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
  found: Survey,
  tallies: readonly Tally[],
): Promise<Counts> {
  const { exactCount } = outer.settings.limits
  const precision = tallies.length > 0 ? FOR_VALUES : FOR_COUNT
  const passes = [{ tallies }]
  const read = async (call: Call, most: number): Promise<Counts | undefined> =>
    most > 0 ? (await readAll(call, found, passes, most))?.[0] : undefined

  // A plain count of a few rows needs no transaction.
  const isPlain = tallies.length === 0 && found.extent === 'unmeasured'
  const most = readingLimit(outer, found, precision)
  const few = isPlain ? await read(outer, most) : undefined
  if (few) return few

  return outer.withoutJit(async (call) => {
    const all = isPlain ? undefined : await read(call, most)
    if (all) return all
    const over = async (select: Counts['select'], weight: number): Promise<Counts> => {
      const [tallied] = (await readTallies(call, { select, isSample: true }, passes)) as [Tallied]
      const count = Math.round(tallied.count * weight)
      return { count, accuracy: 'estimate', summaries: tallied.summaries, weight, select }
    }

    const extent = found.extent === 'unmeasured' ? await measureTable(call) : found.extent
    if (!extent) {
      const first = (columns: Fragment): Fragment =>
        sql`${selecting(call, found.where)(columns)} LIMIT ${exactCount}`
      const bound = { count: exactCount, summaries: [], weight: 1, select: first }
      return { ...(tallies.length > 0 ? await over(first, 1) : bound), accuracy: 'atLeast' }
    }
    const worth = breakEven(call, found, extent, precision)
    const isIndexed = !found.scansTable || isLedByText(call)
    const fewest = Math.max(exactCount * SURELY_MORE, isIndexed ? worth : 0)
    const sample =
      worth < Infinity && (await drawSample(call, found.where, extent, precision, fewest))
    if (!sample) return (await read(call, Infinity)) as Counts
    if (tallies.length > 0) return over(sample.select, sample.weight)
    return { ...sample, count: Math.round(sample.count), accuracy: 'estimate', summaries: [] }
  })
}

/** Testing every row's text is several times slower than the index, however common the word. */
function byIndex<Result>(outer: Call, work: (call: Call) => Promise<Result>): Promise<Result> {
  return outer.withoutJit(async (call) => {
    const { before } = await call.one<{ before: string }>(
      sql`SELECT current_setting('enable_seqscan') AS before, set_config('enable_seqscan', 'off', true)`,
    )
    const result = await work(call)
    // The transaction may be the caller's own.
    await call.query(sql`SELECT set_config('enable_seqscan', ${before}, true)`)
    return result
  })
}
