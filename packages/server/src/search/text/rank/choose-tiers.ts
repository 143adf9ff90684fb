import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { Reading } from '../reading.ts'
import { isPlain } from '../subject.ts'
import { hidden, tsquery } from '../tsquery.ts'
import { Ladder } from './ladder.ts'
import { steered, type Tiers } from './tiers.ts'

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
export async function chooseTiers(call: Call, reading: Reading): Promise<Tiers> {
  const { outlook, weighted = [], relaxed, corrected } = reading
  const size = [SIZES.one, SIZES.two, SIZES.few][weighted.length - 1] ?? SIZES.many
  const shares = weighted.map(({ rarity }) => Math.exp(-rarity.anyForm))
  const needsAll = !relaxed && corrected.kind !== 'any'
  const atMost = needsAll
    ? Math.min(...shares)
    : 1 - shares.reduce((none, share) => none * (1 - share), 1)
  if (!outlook?.isIndexed || atMost * outlook.filtered <= size.whole) return { least: [] }

  const ladder = new Ladder(reading, weighted)
  const rungs = ladder.rungs()
  const most = size.first * TOO_MANY
  // Each count corrects the guess, so the highest rung with enough rows takes few of them.
  let [low, high] = [0, rungs.length]
  let rowsPerShare = outlook.filtered * (weighted.length > 1 ? AFFINITY : 1)
  let keys: string[] | undefined
  while (low < high) {
    const guess = rungs.findIndex(({ share }) => share * rowsPerShare >= size.first * HEADROOM)
    const at = Math.min(Math.max(guess < 0 ? high : guess, low), high - 1)
    const { least = 0, share = 1 } = rungs[at] ?? {}
    const found = await readKeys(call, reading, ladder.reaching(least), sql`LIMIT ${most}`)
    if (found.length < size.first) low = at + 1
    else if (found.length < most) [low, high, keys] = [at, at, found]
    else high = at
    // A lower rung costs more to look up, so an empty one leads only a little way down.
    rowsPerShare = (found.length < most ? Math.max(found.length, size.first / 3) : most * 2) / share
  }

  // Later tiers grow faster, since each costs a look-up.
  const steps = Array.from({ length: TIERS }, (_, tier) => (tier * (tier + 1)) / 2)
  const least = steps.flatMap((step) => rungs[high + step]?.least ?? [])
  const [first] = least
  if (first === undefined || call.settings.key.length > 1) return { least }
  if (keys) return { least, known: { tier: 0, keys } }

  const crowd = Math.max(CROWD, most)
  keys = await readKeys(call, reading, ladder.reaching(first), sql`ORDER BY qbe_key LIMIT ${crowd}`)
  if (keys.length < crowd) return { least, known: { tier: 0, keys } }
  const above = rungs[high - 1]?.least ?? ABOVE_ALL
  return { least: [above, first, ...least], lastKey: keys.at(-1), known: { tier: 1, keys } }
}

/** As JSON writes them, which no setting changes. */
async function readKeys(
  call: Call,
  reading: Reading,
  query: string,
  first: Fragment,
): Promise<string[]> {
  const { table, key } = call.settings
  const tier = sql`${call.plan.context(reading.field).expression} @@ ${hidden(tsquery(query))}`
  // A row at some level of plain words is a match, near enough to size a tier by.
  const conditions = steered(call, reading, tier, isPlain(reading.corrected))
  const { keys } = await call.one<{ keys: string[] }>(sql`
    WITH qbe_tier AS MATERIALIZED (SELECT ${key[0]} AS qbe_key FROM ${table} WHERE ${conditions})
    SELECT to_json(ARRAY(
      SELECT to_json(qbe_key) #>> '{}' FROM (SELECT qbe_key FROM qbe_tier ${first}) AS qbe_first
    )) AS keys`)
  return keys
}
