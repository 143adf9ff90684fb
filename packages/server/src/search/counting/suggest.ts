import type { FacetValue, Field, Primitive } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { type Input } from '../call/input.ts'
import { refuseInput } from '../call/refuse-input.ts'
import type { Settings } from '../settings.ts'
import { referenceCompletion, valueCompletion, type Completion } from './completion.ts'
import { toEntries, toFacetValue, withSpare, type Entry } from './entries.ts'
import type { Group } from './groups.ts'
import { readAll, selecting, tallyMatches } from './matches.ts'
import { recount } from './recount.ts'
import { estimateMatches } from './cost.ts'
import { readTallies, type Tallied } from './tally.ts'
import { WITHOUT_JIT } from '../call/server-settings.ts'

/** Fetching more rows than this by index takes longer than a sample does. */
const MOST_FETCHED = 30_000

export function readTyped({ limits }: Settings, input: Input): string {
  const text = input.text ?? ''
  if (typeof text !== 'string') refuseInput(['text'], 'invalid_type', 'Expected text.')
  if (Array.from(text.slice(0, limits.textLength * 2 + 1)).length > limits.textLength) {
    const message = `At most ${limits.textLength} characters are allowed (the textLength limit).`
    refuseInput(['text'], 'limit_exceeded', message, {
      limit: 'textLength',
      max: limits.textLength,
    })
  }
  if (text.includes('\0')) refuseInput(['text'], 'invalid_text', 'Text cannot hold NUL.')
  return text.trim()
}

export async function suggest(
  outer: Call,
  field: Field,
  typed: string,
  limit: number,
): Promise<FacetValue<Primitive>[]> {
  const call = outer.withSettings(WITHOUT_JIT)
  const complete = field.definition.reference ? referenceCompletion : valueCompletion
  const completion = await complete(call, field, typed, withSpare(field, limit))
  if (!completion) return []
  const { overlaps } = completion
  const where = call.where({ except: field.about.name })
  const entries = await findEntries(call, where, completion, limit, (summaries, weight) =>
    toEntries(call, field, summaries[0] as Group[], { limit, weight, overlaps }),
  )
  return (await recount(call, where, entries)).map(toFacetValue)
}

/** A rare start is read by its index, and a common one from a sample. */
async function findEntries(
  call: Call,
  where: Fragment,
  { tally, hasOne, indexed }: Completion,
  limit: number,
  read: (summaries: readonly unknown[], weight: number) => Entry[],
): Promise<Entry[]> {
  const { exactCount } = call.settings.limits
  const passes = [{ tallies: [tally] }]
  const narrowed = indexed && (await estimateMatches(call, sql.all(where, indexed.where)))
  const isServed = narrowed?.lookUps.includes(indexed?.mark ?? '') === true
  const most = Math.max(MOST_FETCHED, exactCount)
  if (isServed && narrowed.rows <= most) {
    const [all] = (await readAll(call, narrowed, passes, most * 2)) ?? []
    if (all) return read(all.summaries, 1)
  }

  const { summaries, weight, accuracy } = await tallyMatches(
    call,
    await estimateMatches(call, where),
    [tally],
  )
  const sampled = read(summaries, weight)
  if (sampled.length >= limit || (weight === 1 && accuracy !== 'atLeast')) return sampled

  // A sample misses rare values, so look for them in the rows themselves.
  const having = isServed ? narrowed.where : sql.all(where, hasOne)
  const select = (columns: Fragment): Fragment =>
    sql`${selecting(call, having)(columns)} LIMIT ${exactCount}`
  const [first] = (await readTallies(call, { select }, passes)) as [Tallied]
  const found = read(first.summaries, 1)
  if (first.count < exactCount) return found
  // Where the reading stopped short, the sample has the better counts.
  const missed = found.filter(({ value }) => !sampled.some((entry) => entry.value === value))
  const doubted = missed.map((entry) => ({ ...entry, doubt: entry.doubt ?? 'rarely sampled' }))
  return [...sampled, ...doubted].slice(0, limit)
}
