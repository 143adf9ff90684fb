import type { IndexSample } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { NO_TABLE_SCAN } from '../planner/steering.ts'
import { selecting, type Counts } from './matches.ts'
import { readTallies, type Pass, type Tallied, type Tally } from './tally.ts'

// docs/how-counting-works.md has the method, with an example.

/** The fewest rows in a sample. A count then errs by 2%, and a value of one row in ten by 4.5%. */
const WANTED_ROWS = { count: 2000, values: 5000 }
const LARGEST_SHARE = 1024
/** A sample may fall this far short of those, before a larger one is read. */
const SHORTFALL = 0.8
/** An estimate this far above the exactCount limit is surely of a count above it. */
const SURELY_MORE = 1.07
/** A reading is given up at this many times the rows that were expected. */
const SURPRISE = 4

/** The matches of a search whose leading helper can sample them by its index. */
export interface Sampled extends IndexSample {
  /** The search's conditions, for one row in `share`. A share of 1 is all of them. */
  readonly where: (share: number) => Fragment
}

export function indexSampleOf(
  call: Call,
  except: readonly string[],
  also: Fragment = sql`TRUE`,
): Sampled | undefined {
  const { field, sample } =
    call.rankings.find((each) => each.sample && !except.includes(each.field.about.name)) ?? {}
  if (!field || !sample) return undefined
  const others = call.where({ except: [...except, field.about.name] })
  return {
    expected: sample.expected,
    where: (share) => sql.all(sample.where(share), others, also),
  }
}

async function read(
  call: Call,
  sampled: Sampled,
  share: number,
  passes: readonly Pass[],
  most?: number,
): Promise<Counts[] | undefined> {
  const where = sampled.where(share)
  const tallied = await readTallies(
    call.withSettings(NO_TABLE_SCAN),
    { select: selecting(call, where), most, isSample: share > 1 },
    passes,
  )
  return tallied?.map(({ count, summaries }: Tallied, at) => ({
    count: count * share,
    accuracy: count * share > call.settings.limits.exactCount ? 'estimate' : 'exact',
    summaries,
    weight: share,
    select: selecting(call, sql.all(where, passes[at]?.condition ?? sql`TRUE`)),
  }))
}

/** Reads every match at once, if few are expected and few there are. */
export async function readIfFew(
  call: Call,
  sampled: Sampled,
  passes: readonly Pass[],
): Promise<Counts[] | undefined> {
  const { exactCount } = call.settings.limits
  return sampled.expected <= exactCount ? read(call, sampled, 1, passes, exactCount * 2) : undefined
}

/** The work stops growing with the matches, since the sample's share shrinks as they grow. */
export async function tallyByIndex(
  call: Call,
  sampled: Sampled,
  tallies: readonly Tally[],
): Promise<Counts> {
  const { exactCount } = call.settings.limits
  const passes = [{ tallies }]
  const wanted = tallies.length > 0 ? WANTED_ROWS.values : WANTED_ROWS.count
  const shareFor = (matches: number): number =>
    matches > exactCount * SURELY_MORE
      ? Math.min(2 ** Math.max(Math.floor(Math.log2(matches / wanted)), 0), LARGEST_SHARE)
      : 1

  // The planner's estimate sizes the first reading, and each reading corrects the next.
  let share = shareFor(sampled.expected)
  let most = SURPRISE * Math.max(wanted, exactCount)
  for (;;) {
    const [counts] =
      (await read(call, sampled, share, passes, share < LARGEST_SHARE ? most : Infinity)) ?? []
    const isEnough =
      counts &&
      counts.count / share >= wanted * SHORTFALL &&
      counts.count > exactCount * SURELY_MORE
    if (counts && (share === 1 || isEnough)) return counts
    if (counts) [share, most] = [Math.min(shareFor(counts.count), share / 2), Infinity]
    else share = Math.min(share * SURPRISE * 2, LARGEST_SHARE)
  }
}
