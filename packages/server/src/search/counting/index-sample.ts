import type { IndexSample } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { NO_TABLE_SCAN } from '../planner/steering.ts'
import { selecting, type Counts } from './matches.ts'
import { readTallies, type Pass, type Tallied, type Tally } from './tally.ts'

// docs/how-counting-works.md has the method, with an example.

/** The fewest rows in a sample. A count then errs by 2%, and a value of one row in ten by 4%. */
const WANTED_ROWS = { count: 2000, values: 6000 }
const LARGEST_SHARE = 1024
/** The trial takes one row in 1,024. If that sees fewer than this many, it takes one in 64. */
const TRIAL = { rough: LARGEST_SHARE, fine: 64, enough: 50 }
/** An estimate this far above the exactCount limit is surely of a count above it. */
const MARGIN = { trial: 1.2, sample: 1.07 }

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
    where: (share) =>
      sql.all(share > 1 ? sql.all(sample.where(share), others) : call.where({ except }), also),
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
  const [few] = (await readIfFew(call, sampled, passes)) ?? []
  if (few) return few

  const matches = await trialCount(call, sampled)
  const wanted = tallies.length > 0 ? WANTED_ROWS.values : WANTED_ROWS.count
  const share = Math.min(2 ** Math.floor(Math.log2(matches / wanted)), LARGEST_SHARE)
  if (share > 1 && matches > exactCount * MARGIN.trial) {
    const [counts] = (await read(call, sampled, share, passes)) as [Counts]
    if (counts.count > exactCount * MARGIN.sample) return counts
  }
  return ((await read(call, sampled, 1, passes)) as [Counts])[0]
}

async function trialCount(call: Call, { where }: Sampled): Promise<number> {
  const counted = (share: number, having: Fragment): Fragment =>
    sql`(SELECT count(*)::float8 * ${share} FROM ${call.settings.table} WHERE ${where(share)} HAVING ${having})`
  const { count } = await call
    .withSettings(NO_TABLE_SCAN)
    .one<{ count: number }>(
      sql`SELECT coalesce(${counted(TRIAL.rough, sql`count(*) >= ${TRIAL.enough}`)}, ${counted(TRIAL.fine, sql`TRUE`)}) AS count`,
    )
  return count
}
