import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { locateExtensions } from '../call/extensions.ts'
import type { Entry } from './entries.ts'
import { groupTally, type Group } from './groups.ts'
import { tallyMatches } from './matches.ts'
import { isSlowToTest, estimateMatches } from './cost.ts'

/** Each one is a condition, tested on every row that any of its batch finds. */
const MOST_RECOUNTED = 256
/** PostgreSQL keeps 32 regular expressions compiled, and an entry may have two spellings. */
const BATCH = 16

/** Counts the doubtful entries by their own criteria, so that each finds just what it says. */
export async function recount(
  call: Call,
  where: Fragment,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const isWorthIt = !call.plan.filters.some(isSlowToTest)
  const doubtful = entries
    .filter(({ doubt }) => doubt === 'finds others' || (doubt && isWorthIt))
    .slice(0, MOST_RECOUNTED)
  const counts = new Map<Entry, number>()
  for (let at = 0; at < doubtful.length; at += BATCH) {
    const batch = doubtful.slice(at, at + BATCH)
    const found = await countEach(call, where, batch)
    for (const [place, entry] of batch.entries()) counts.set(entry, found?.[place] ?? entry.count)
  }
  return entries
    .map((entry) => ({ ...entry, count: counts.get(entry) ?? entry.count }))
    .filter(({ count, isChosen }) => count > 0 || isChosen)
    .sort((a, b) => b.count - a.count)
}

/** Undefined if all that they lack is a better estimate, and no index would make that cheap. */
async function countEach(
  call: Call,
  where: Fragment,
  entries: readonly Entry[],
): Promise<number[] | undefined> {
  const { plan } = entries[0] as Entry
  const located = await locateExtensions(call.settings, plan, call.db, call.signal)
  const { schemaOf } = located.context((plan.filters[0] as Filter).field)
  const circumstances = { scopes: call.scoped.relatedScopes, schemaOf }
  const conditions = entries.map((entry) => sql`(${entry.plan.under(circumstances).where()})`)
  const found = await estimateMatches(call, sql.all(where, sql.any(conditions)))
  if (found.scansTable && entries.every(({ doubt }) => doubt === 'rarely sampled')) return undefined
  const source = {
    value: sql`array_positions(ARRAY[${sql.list(conditions)}], TRUE)`,
    each: (places: Fragment) => sql`unnest(${places})`,
  }
  const { summaries, weight } = await tallyMatches(call, found, [
    groupTally(source, { limit: BATCH }),
  ])
  const counts = new Map((summaries[0] as Group[]).map(({ value, count }) => [+value - 1, count]))
  return entries.map((_, at) => Math.round((counts.get(at) ?? 0) * weight))
}
