import type { OrderTerm } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { Cursor } from '../../find/cursor.ts'
import { segments, type Segment } from '../../find/keyset.ts'
import { sortColumns } from '../../find/order.ts'
import type { Pin } from '../pin.ts'
import type { Reading } from '../reading.ts'
import { hidden, tsquery } from '../tsquery.ts'
import { Ladder } from './ladder.ts'

// Where many rows match, the order is by tier and then by score. The first tier is the few rows whose
// levels promise the most, so a page scores those alone. Each match is in exactly one tier.

export interface Tiers extends Pick<Pin, 'lastKey'> {
  /** The least worth of each tier. */
  readonly least: readonly number[]
  /** The rows of one tier, where choosing it has just read them. */
  readonly known?: { readonly tier: number; readonly keys: readonly string[] }
}

/** The other criteria get their own indexes when they leave no more rows than this. */
const NARROW = 20_000

/** The reading that a search is ordered by, if it can be read in tiers. */
export function tieredReading(call: Call, order: readonly OrderTerm[]): Reading | undefined {
  const [first, ...others] = order
  const reading = call.readings.find(({ field }) => field === first?.field)
  const isBestFirst = first?.descending && others.length === 0
  // A boost can lift any row, and no level knows of it.
  const isKnown = reading?.path && reading.text.hasLevels && !reading.text.boost
  return isBestFirst && isKnown && reading.weighted?.length ? reading : undefined
}

/** IS TRUE keeps a condition from its index, whose bitmap would be far larger than the tier. */
export function steered(call: Call, reading: Reading, tier: Fragment, skipsText = false): Fragment {
  const { name } = reading.field.about
  const others = call.where({ except: name })
  const isNarrow = (reading.outlook?.filtered ?? Infinity) <= NARROW
  return sql.all([
    tier,
    isNarrow ? others : sql`(${others}) IS TRUE`,
    ...(skipsText ? [] : [sql`(${call.plan.where({ only: name })}) IS TRUE`]),
  ])
}

/** The tiers from the cursor's on, then the rest. Each row's position starts with its tier. */
export function tierSegments(
  call: Call,
  reading: Reading,
  order: readonly OrderTerm[],
  { least: tiers, lastKey, known }: Tiers,
  cursor: Cursor | undefined,
): Segment[] {
  const ladder = new Ladder(reading, reading.weighted ?? [])
  const { expression } = call.plan.context(reading.field)
  const queries = tiers.map((least) => ladder.reaching(least))
  const columns = sortColumns(call.settings, order)
  const isBackward = cursor?.side.startsWith('<') ?? false
  const from = cursor?.tier ?? 0
  const numbers = Array.from({ length: tiers.length + 1 }, (_, tier) => tier)
  const ahead = isBackward ? numbers.slice(0, from + 1).reverse() : numbers.slice(from)

  const [key] = call.settings.key
  const holds = (tier: number, planned = (query: Fragment): Fragment => query): Fragment => {
    const reaches = sql`${expression} @@ ${planned(tsquery(queries[tier] ?? ''))}`
    return tier === 1 && lastKey !== undefined ? sql`${reaches} AND ${key} <= ${lastKey}` : reaches
  }

  return ahead.flatMap((tier) => {
    const isLater = numbers.slice(0, tier).map((earlier) => sql`NOT (${holds(earlier)})`)
    const matches =
      tier === known?.tier
        ? sql`${key} = ANY(${known.keys}) AND (${call.where()}) IS TRUE`
        : tier < tiers.length && steered(call, reading, holds(tier, hidden))
    return segments(columns, cursor).map((segment) => ({
      ...segment,
      conditions: [...isLater, ...(tier === from ? segment.conditions : [])],
      ...(matches && { matches }),
      tier,
    }))
  })
}
