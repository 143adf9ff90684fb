import type { OrderTerm } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { Cursor } from '../../find/cursor.ts'
import { segments, type Segment } from '../../find/keyset.ts'
import { sortColumns } from '../../find/order.ts'
import type { Reading } from '../interpret/interpret.ts'
import { FEW_WORDS } from '../interpret/relax.ts'
import { cappedCount } from '../interpret/survey.ts'
import { anyOf, hidden, tsquery } from '../tsquery.ts'
import { Ladder } from './ladder.ts'

// Where many rows match, the order is by tier and then by score. The first tier is the few rows whose
// levels promise the most, so a page scores those alone. Each match is in exactly one tier.

/** By the number of terms: the rows wanted in the first tier, and the matches worth scoring whole. */
const SIZES = {
  one: { first: 50, whole: 200 },
  few: { first: 100, whole: 400 },
  many: { first: 400, whole: 5000 },
}
const TIERS = 4
/** Words that belong together meet up to this many times more often than chance would have it. */
const AFFINITY = 3000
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

/** The least worth of each tier. None, if the matches are few enough to score them all. */
export async function chooseTiers(call: Call, reading: Reading): Promise<number[]> {
  const { outlook, weighted = [], relaxed, corrected } = reading
  if (!outlook?.isIndexed) return []
  const size = SIZES[weighted.length === 1 ? 'one' : weighted.length <= FEW_WORDS ? 'few' : 'many']
  const shares = weighted.map(({ rarity }) => Math.exp(-rarity.anyForm))
  const needsAll = !relaxed && corrected.kind !== 'any'
  const atMost = needsAll
    ? Math.min(...shares)
    : 1 - shares.reduce((none, share) => none * (1 - share), 1)
  if (atMost * outlook.filtered <= size.whole) return []

  const ladder = new Ladder(reading, weighted)
  const rungs = ladder
    .rungs()
    .filter(
      ({ share }, at, all) =>
        (all[at + 1]?.share ?? share) * outlook.filtered * AFFINITY >= size.first,
    )
    .map(({ least }) => least)
  if (rungs.length === 0) return []
  const { expression } = call.plan.context(reading.field)
  const rows = sql`FROM ${call.settings.table}
    WHERE ${steered(call, reading, sql`${expression} @@ qbe_query`, isPlain(reading))}`
  const [enough] = await call.query<{ at: number }>(sql`
    SELECT qbe_at::int - 1 AS at
    FROM unnest(${rungs.map((least) => ladder.reaching(least))}::tsquery[])
      WITH ORDINALITY AS qbe_rungs (qbe_query, qbe_at)
    WHERE ${cappedCount(rows, size.first)} = ${size.first}
    LIMIT 1`)
  return enough ? rungs.slice(enough.at, enough.at + TIERS) : []
}

/** A row at some level of each of its words is then a match, near enough to size a tier by. */
function isPlain({ corrected }: Reading): boolean {
  const members = corrected.kind === 'term' ? [corrected] : corrected.members
  return members.every((member) => member.kind === 'term' && member.words.length === 1)
}

/** IS TRUE keeps a condition from its index, whose bitmap would be far larger than the tier. */
function steered(call: Call, reading: Reading, tier: Fragment, skipsText = false): Fragment {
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
  tiers: readonly number[],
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

  return ahead.flatMap((tier) => {
    const [own, before] = [queries[tier], anyOf(queries.slice(0, tier))]
    const isLater = before ? [sql`NOT ${expression} @@ ${tsquery(before)}`] : []
    const matches = own && steered(call, reading, sql`${expression} @@ ${hidden(tsquery(own))}`)
    return segments(columns, cursor).map((segment) => ({
      ...segment,
      conditions: [...isLater, ...(tier === from ? segment.conditions : [])],
      ...(matches && { matches }),
      tier,
    }))
  })
}
