import { sql, type Fragment } from '@qbe-kit/sql'
import type { Interpretation } from '../interpretation.ts'
import { isPlain } from '../query-terms.ts'
import { tsquery } from '../tsquery.ts'
import { ImpactThresholds } from './impact-thresholds.ts'
import { withinTier, type Conditions, type TierChoice } from './tiers.ts'
import type { RankRequest } from '@qbe-kit/core'
import { assumedRare, firstRowsByIndex } from '../../planner/steering.ts'

/** By the number of terms: the rows wanted in the first tier, and the matches worth scoring whole. */
const SIZES = {
  one: { first: 50, whole: 200 },
  two: { first: 80, whole: 300 },
  few: { first: 200, whole: 800 },
  many: { first: 400, whole: 5000 },
}
const TIERS = 4
/** A first guess at how many times more often words are found together than chance would have it. */
const AFFINITY = 20
const HEADROOM = 1.5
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
  const { estimates, weighted = [], relaxed, corrected } = interpretation
  const size = [SIZES.one, SIZES.two, SIZES.few][weighted.length - 1] ?? SIZES.many
  const shares = weighted.map(({ idf }) => Math.exp(-idf.anyForm))
  const needsAll = !relaxed && corrected.kind !== 'any'
  const atMost = needsAll
    ? Math.min(...shares)
    : 1 - shares.reduce((none, share) => none * (1 - share), 1)
  if (!estimates?.isIndexed || atMost * estimates.filtered <= size.whole) return { thresholds: [] }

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
    const { least = 0, share = 1 } = thresholds[at] ?? {}
    const found = await readKeys(request, interpretation, conditions, impacts.reaching(least), most)
    if (found.length < size.first) low = at + 1
    else if (found.length < most) [low, high, keys] = [at, at, found]
    else high = at
    // A lower threshold costs more to look up, so an empty one leads only a little way down.
    rowsPerShare = (found.length < most ? Math.max(found.length, size.first / 3) : most * 2) / share
  }

  // Later tiers grow faster, since each costs a look-up.
  const steps = Array.from({ length: TIERS }, (_, tier) => (tier * (tier + 1)) / 2)
  const least = steps.flatMap((step) => thresholds[high + step]?.least ?? [])
  const [first] = least
  if (first === undefined || request.key.length > 1) return { thresholds: least }
  if (keys) return { thresholds: least, known: { tier: 0, keys } }

  const crowd = Math.max(CROWD, most)
  keys = await readKeys(
    request,
    interpretation,
    conditions,
    impacts.reaching(first),
    crowd,
    sql`ORDER BY qbe_key`,
  )
  if (keys.length < crowd) return { thresholds: least, known: { tier: 0, keys } }
  const above = thresholds[high - 1]?.least ?? ABOVE_ALL
  return { thresholds: [above, first, ...least], lastKey: keys.at(-1), known: { tier: 1, keys } }
}

/** As JSON writes them, which no setting changes. */
async function readKeys(
  request: RankRequest,
  interpretation: Interpretation,
  conditions: Conditions,
  query: string,
  limit: number,
  order?: Fragment,
): Promise<string[]> {
  const { table, key } = request
  const tier = sql`${request.context.expression} @@ ${assumedRare(tsquery(query))}`
  // A row at some level of plain words is a match, near enough to size a tier by.
  const own = isPlain(interpretation.corrected) ? sql`TRUE` : conditions.own
  const keys = sql`SELECT ${key[0]} AS qbe_key FROM ${table} WHERE ${withinTier(interpretation, { ...conditions, own }, tier)}`
  const [row] = await request.query<{ keys: string[] }>(sql`
    SELECT to_json(ARRAY(
      SELECT to_json(qbe_key) #>> '{}' FROM ${firstRowsByIndex(keys, limit, order)} AS qbe_first
    )) AS keys`)
  return row?.keys ?? []
}
