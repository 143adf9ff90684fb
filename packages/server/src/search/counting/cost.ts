import type { Filter } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import {
  FOR_COUNT,
  HEADROOM,
  measureTable,
  WANTED_BLOCKS,
  type TableSize,
  type Precision,
} from './block-sample.ts'
import { estimate, type PlannerEstimate } from '../planner/estimates.ts'
import { isJoin, narrows } from '../planner/broad-filters.ts'

/** What is known of some matches before any is read. */
export interface MatchEstimate extends PlannerEstimate {
  readonly where: Fragment
  /** Left unmeasured when few matches are expected of filters that are quick to test. */
  readonly tableSize: TableSize | undefined | 'unmeasured'
}

const FEW = 5000

/** Microseconds for each row, as measured with the table in memory. Only their ratios matter. */
const COST = { fetch: 1.5, entry: 0.1, test: 0.3, join: 3, vector: 1, vectorPerKilobyte: 1.5 }

/** The planner takes a test of text to be as quick as one of numbers, and often misjudges its rows. */
export const isSlowToTest = ({ field: { definition } }: Filter): boolean =>
  Boolean(definition.ranked) || Boolean(definition.costly)

export const isLedByText = (call: Call): boolean =>
  call.plan.filters.some((filter) => isSlowToTest(filter) && narrows(filter))

export async function estimateMatches(call: Call, where: Fragment): Promise<MatchEstimate> {
  if (call.plan.filters.some(isSlowToTest)) {
    const [planned, tableSize] = await Promise.all([estimate(call, where), measureTable(call)])
    return { ...planned, where, tableSize }
  }
  const planned = await estimate(call, where)
  const isSmall = planned.rows <= Math.min(call.settings.limits.exactCount, FEW)
  return { ...planned, where, tableSize: isSmall ? 'unmeasured' : await measureTable(call) }
}

function testCost(filter: Filter, { bytes, rows }: TableSize): number {
  const { costly, ranked } = filter.field.definition
  if (costly) return Infinity
  if (ranked) return COST.vector + (COST.vectorPerKilobyte * bytes) / 1000 / rows
  return isJoin(filter) ? COST.join : COST.test
}

/**
 * Up to this many matches, fetching them all by index is quicker than a sample. The rarer they are,
 * the more rows a sample has to test before it has enough of them.
 */
export function breakEven(
  call: Call,
  found: PlannerEstimate,
  tableSize: TableSize,
  precision: Precision,
): number {
  if (tableSize.blocks < 2 * WANTED_BLOCKS) return Infinity
  const test = Math.max(
    COST.test,
    ...call.plan.filters.map((filter) => testCost(filter, tableSize)),
  )
  const fetch = found.isIndexOnly && precision === FOR_COUNT ? COST.entry : COST.fetch
  const ratio = (HEADROOM.first * test) / fetch
  const fewestTested = (WANTED_BLOCKS * tableSize.rows) / tableSize.totalBlocks
  return Math.max(Math.sqrt(precision.rows * tableSize.rows * ratio), fewestTested * ratio)
}

/** The most matches that are worth reading in full, or 0 if more than that are expected. */
export function readingLimit(call: Call, found: MatchEstimate, precision: Precision): number {
  const { exactCount } = call.settings.limits
  const { tableSize, rows, scansTable } = found
  if (!tableSize || tableSize === 'unmeasured') return exactCount
  const worth = breakEven(call, found, tableSize, precision)
  const isIndexed = !scansTable || isLedByText(call)
  const most = isIndexed || worth === Infinity ? Math.max(worth, exactCount) : exactCount
  if (rows > most) return 0
  // Stopping throws away what was read, so it is done only for far more than was expected.
  return isIndexed ? Math.ceil(most * 2) : most
}
