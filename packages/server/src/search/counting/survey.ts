import type { Filter } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import {
  FOR_COUNT,
  HEADROOM,
  measureTable,
  WANTED_BLOCKS,
  type Extent,
  type Precision,
} from './block-sample.ts'
import { guess, type Guess } from './guess.ts'
import { isJoin, narrows } from './steer.ts'

/** What is known of some matches before any is read. */
export interface Survey extends Guess {
  readonly where: Fragment
  /** Left unmeasured when few matches are expected of filters that are quick to test. */
  readonly extent: Extent | undefined | 'unmeasured'
}

const FEW = 5000

/** Microseconds for each row, as measured with the table in memory. Only their ratios matter. */
const COST = { fetch: 1.5, entry: 0.1, test: 0.3, join: 3, vector: 1, vectorPerKilobyte: 1.5 }

/** The planner takes a test of text to be as quick as one of numbers, and often misjudges its rows. */
export const isSlowToTest = ({ field: { definition } }: Filter): boolean =>
  Boolean(definition.ranked) || Boolean(definition.costly)

export const isLedByText = (call: Call): boolean =>
  call.plan.filters.some((filter) => isSlowToTest(filter) && narrows(filter))

export async function survey(call: Call, where: Fragment): Promise<Survey> {
  const guessed = await guess(call, where)
  const isSmall =
    guessed.rows <= Math.min(call.settings.limits.exactCount, FEW) &&
    !call.plan.filters.some(isSlowToTest)
  return { ...guessed, where, extent: isSmall ? 'unmeasured' : await measureTable(call) }
}

function testCost(filter: Filter, { bytes, rows }: Extent): number {
  const { costly, ranked } = filter.field.definition
  if (costly) return Infinity
  if (ranked) return COST.vector + (COST.vectorPerKilobyte * bytes) / 1000 / rows
  return isJoin(filter) ? COST.join : COST.test
}

/**
 * Up to this many matches, fetching them all by index is quicker than a sample. The rarer they are,
 * the more rows a sample has to test before it has enough of them.
 */
export function breakEven(call: Call, found: Guess, extent: Extent, precision: Precision): number {
  if (extent.blocks < 2 * WANTED_BLOCKS) return Infinity
  const test = Math.max(COST.test, ...call.plan.filters.map((filter) => testCost(filter, extent)))
  const fetch = found.isIndexOnly && precision === FOR_COUNT ? COST.entry : COST.fetch
  const ratio = (HEADROOM.first * test) / fetch
  const fewestTested = (WANTED_BLOCKS * extent.rows) / extent.totalBlocks
  return Math.max(Math.sqrt(precision.rows * extent.rows * ratio), fewestTested * ratio)
}

/** The most matches that are worth reading in full, or 0 if more than that are expected. */
export function readingLimit(call: Call, found: Survey, precision: Precision): number {
  const { exactCount } = call.settings.limits
  const { extent, rows, scansTable } = found
  if (!extent || extent === 'unmeasured') return exactCount
  const worth = breakEven(call, found, extent, precision)
  const isIndexed = !scansTable || isLedByText(call)
  const most = isIndexed || worth === Infinity ? Math.max(worth, exactCount) : exactCount
  if (rows > most) return 0
  // Stopping throws away what was read, so it is done only for far more than was expected.
  return isIndexed ? Math.ceil(most * 2) : most
}
