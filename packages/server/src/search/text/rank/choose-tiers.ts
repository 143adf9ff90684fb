import { sql, type Fragment } from '@qbe-kit/sql'
import type { Interpretation } from '../interpretation.ts'
import { isPlain } from '../query-terms.ts'
import { ImpactThresholds } from './impact-thresholds.ts'
import { withinTier, type Conditions, type TierChoice } from './tiers.ts'
import type { RankRequest } from '@qbe-kit/core'
import { firstRowsByIndex, plannedAlone } from '../../planner/steering.ts'

/** By the number of terms: the rows wanted in the first tier, and the matches worth scoring whole. */
const SIZES = {
  one: { first: 50, whole: 200 },
  two: { first: 80, whole: 300 },
  few: { first: 200, whole: 800 },
  many: { first: 400, whole: 5000 },
}
/** So many rows are listed and joined in the time that one is scored. */
const LISTED_PER_SCORED = 4
/** Together they hold some thousand rows, which is deeper than people page. */
const TIERS = 4
/** A first guess at how many times more often words are found together than chance would have it. */
const AFFINITY = 20
/** The first try aims low, since going on down costs no round trip, and going back up does. */
const HEADROOM = 0.5
/** A first tier with this many times the rows wanted is too large. */
const TOO_MANY = 5
/** No more rows than this are scored for a first page, even if more are at the same levels. */
const CROWD = 1000
/** More than any row is worth, so only exact titles and the like reach it. */
const ABOVE_ALL = 99

/** None, if the matches are few enough to score them all. */
export async function chooseTiers(
  request: RankRequest,
  interpretation: Interpretation,
  conditions: Conditions,
): Promise<TierChoice> {
  const { estimates, weighted = [], relaxed, corrected, text } = interpretation
  const size = [SIZES.one, SIZES.two, SIZES.few][weighted.length - 1] ?? SIZES.many
  const shares = weighted.map(({ idf }) => Math.exp(-idf.anyForm))
  const needsAll = !relaxed && corrected.kind !== 'any'
  const atMost = needsAll
    ? Math.min(...shares)
    : 1 - shares.reduce((none, share) => none * (1 - share), 1)
  if (!estimates?.isIndexed) return { thresholds: [] }
  // A table of words lists a tier's rows before the scope and the filters drop most of them.
  const listed = text.wordsTable ? (size.first * estimates.inTable) / estimates.filtered : 0
  const whole = Math.max(size.whole, Math.min(listed / LISTED_PER_SCORED, SIZES.many.whole))
  if (atMost * estimates.filtered <= whole) return { thresholds: [] }

  const impacts = new ImpactThresholds(interpretation, weighted)
  const thresholds = impacts.thresholds()
  const most = size.first * TOO_MANY
  // Each count corrects the guess, so the highest threshold with enough rows takes few of them.
  let [low, high] = [0, thresholds.length]
  let rowsPerShare = estimates.filtered * (weighted.length > 1 ? AFFINITY : 1)
  let keys: string[] | undefined
  while (low < high) {
    const guess = thresholds.findIndex(({ share }) => share * rowsPerShare >= size.first * HEADROOM)
    const at = Math.min(Math.max(guess < 0 ? high : guess, low), high - 1)
    // One round trip goes on down until a threshold has enough rows.
    const tried = [at, at + 1, at + 2, at + 4].filter((each) => each < high)
    const queries = tried.map((each) => impacts.reaching(thresholds[each]?.least ?? 0))
    const found = await readKeys(request, interpretation, conditions, queries, {
      fewest: size.first,
      most,
    })
    const reached = tried[found?.at ?? tried.length - 1] ?? at
    if (found && found.keys.length < most) [low, high, keys] = [reached, reached, found.keys]
    else if (found) [low, high] = [(tried[found.at - 1] ?? low - 1) + 1, reached]
    else low = reached + 1
    // A lower threshold costs more to look up, so an empty one leads only a little way down.
    rowsPerShare = (found ? most * 2 : size.first / 3) / (thresholds[reached]?.share ?? 1)
  }

  // Later tiers grow faster, since each costs a look-up.
  const steps = Array.from({ length: TIERS }, (_, tier) => (tier * (tier + 1)) / 2)
  const least = steps.flatMap((step) => thresholds[high + step]?.least ?? [])
  const [first] = least
  if (first === undefined || request.key.length > 1) return { thresholds: least }
  if (keys) return { thresholds: least, known: { tier: 0, keys } }

  const crowd = Math.max(CROWD, most)
  const limits = { fewest: 0, most: crowd, order: sql`ORDER BY qbe_key` }
  keys =
    (await readKeys(request, interpretation, conditions, [impacts.reaching(first)], limits))
      ?.keys ?? []
  if (keys.length < crowd) return { thresholds: least, known: { tier: 0, keys } }
  const above = thresholds[high - 1]?.least ?? ABOVE_ALL
  return { thresholds: [above, first, ...least], lastKey: keys.at(-1), known: { tier: 1, keys } }
}

/** The keys of the first of the tsqueries that has enough rows, as JSON writes them, which no setting changes. */
async function readKeys(
  request: RankRequest,
  interpretation: Interpretation,
  conditions: Conditions,
  queries: readonly string[],
  { fewest, most, order }: { fewest: number; most: number; order?: Fragment },
): Promise<{ at: number; keys: string[] } | undefined> {
  const { table, key, context } = request
  // A row at some level of plain words is a match, near enough to size a tier by.
  const own = isPlain(interpretation.corrected) ? sql`TRUE` : conditions.own
  const tier = withinTier(
    interpretation,
    { ...conditions, own },
    interpretation.text.has(sql`qbe_query`, context),
  )
  const rows = firstRowsByIndex(
    sql`SELECT ${key[0]} AS qbe_key FROM ${table} WHERE ${tier}`,
    most,
    order,
  )
  const [found] = await request.query<{ at: number; keys: string[] }>(sql`
    SELECT qbe_at::int - 1 AS at, to_json(qbe_keys) AS keys
    FROM ${plannedAlone(sql`
      SELECT qbe_at, ARRAY(SELECT to_json(qbe_key) #>> '{}' FROM ${rows} AS qbe_first) AS qbe_keys
      FROM unnest(${queries}::tsquery[]) WITH ORDINALITY AS qbe_tried (qbe_query, qbe_at)`)} AS qbe_tiers
    WHERE cardinality(qbe_keys) >= ${fewest} LIMIT 1`)
  return found
}
