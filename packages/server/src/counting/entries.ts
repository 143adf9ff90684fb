import { QbeError, type FacetValue, type Field, type Plan, type Primitive } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { groupTally, type Group } from './groups.ts'
import { tallyMatches } from './population.ts'
import { isDear, survey } from './survey.ts'
import { readValue } from './values.ts'

/** A facet's value or a suggestion, on its way out. */
export interface Entry extends FacetValue<Primitive> {
  readonly isChosen: boolean
  /** Why its count may differ from what choosing it finds. */
  readonly doubt?: 'finds others' | 'rarely sampled'
  /** The condition that choosing it adds. */
  readonly where: () => Fragment
}

/** Seen fewer times than this in a sample, a value may well be first by chance alone. */
const FEWEST_SAMPLED = 50
/** Each one is a condition, tested on every row that any of them finds. */
const MOST_RECOUNTED = 250

/** How many groups to ask for, since some may prove not to be criteria. */
export const withSpare = ({ about }: Field, limit: number): number =>
  about.options ? Math.max(limit, 1000) : limit * 2 + 10

/** Undefined for a value that is blank, too long or not allowed, and so could not be chosen. */
export function toEntry(call: Call, field: Field, value: Primitive): Entry | undefined {
  const { qbe, limits } = call.settings
  let plan: Plan
  try {
    const criteria = { [field.about.name]: value }
    plan = qbe.plan({ criteria, timeZone: call.plan.timeZone }, limits)
  } catch (error) {
    if (error instanceof QbeError && error.issues.length > 0) return undefined
    throw error
  }
  const given = plan.filters[0]?.values[0]?.given
  if (given === undefined) return undefined
  // Text is also searched for as cleaned, and a helper may convert it.
  const spellings = field.refine(given)
  const isPlain = Array.isArray(spellings) && spellings.length === 1 && spellings[0] === value
  return {
    value: given,
    count: 0,
    isChosen: false,
    doubt: isPlain ? undefined : 'finds others',
    where: () => plan.where({ scopes: call.scoped.relatedScopes }),
  }
}

/** The first `limit` groups that can be chosen, and the chosen ones. */
export function toEntries(
  call: Call,
  field: Field,
  groups: readonly Group[],
  { limit, weight, overlaps }: { limit: number; weight: number; overlaps?: boolean },
): Entry[] {
  const entries = new Map<Primitive, Entry>()
  for (const { value: json, count, label, isChosen } of groups) {
    if (entries.size >= limit && !isChosen) continue
    const value = readValue(field, json, call.plan.timeZone)
    const entry = toEntry(call, field, value)
    if (!entry || entries.has(entry.value)) continue
    const hasLostDigits = typeof value === 'number' && String(value) !== json
    const isRare = weight > 1 && count < FEWEST_SAMPLED
    entries.set(entry.value, {
      ...entry,
      ...(typeof label === 'string' && { label }),
      count: Math.round(count * weight),
      isChosen,
      doubt:
        overlaps || hasLostDigits
          ? 'finds others'
          : (entry.doubt ?? (isRare ? 'rarely sampled' : undefined)),
    })
  }
  return [...entries.values()]
}

/** Counts the doubtful entries by their own criteria, so that each finds just what it says. */
export async function recount(
  call: Call,
  where: Fragment,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const isWorthIt = !call.plan.filters.some(isDear)
  const doubtful = entries
    .filter(({ doubt }) => doubt === 'finds others' || (doubt && isWorthIt))
    .slice(0, MOST_RECOUNTED)
  if (doubtful.length === 0) return [...entries]
  const conditions = doubtful.map((entry) => entry.where())
  const found = await survey(call, sql.all(where, sql.any(conditions)))
  // Without an index, a better estimate would cost as much as the exact answer.
  if (found.scansTable && doubtful.every(({ doubt }) => doubt === 'rarely sampled'))
    return [...entries]

  const source = {
    value: sql`array_positions(ARRAY[${sql.list(conditions.map((one) => sql`(${one})`))}], TRUE)`,
    each: (places: Fragment) => sql`unnest(${places})`,
  }
  const tally = groupTally(source, { limit: doubtful.length })
  const { summaries, weight } = await tallyMatches(call, found, [tally])
  const counts = new Map((summaries[0] as Group[]).map(({ value, count }) => [+value - 1, count]))
  return entries
    .map((entry) => {
      const at = doubtful.indexOf(entry)
      return at < 0 ? entry : { ...entry, count: Math.round((counts.get(at) ?? 0) * weight) }
    })
    .filter(({ count, isChosen }) => count > 0 || isChosen)
    .sort((a, b) => b.count - a.count)
}

export const toFacetValue = ({ value, label, count }: Entry): FacetValue<Primitive> =>
  label === undefined ? { value, count } : { value, label, count }
