import { QbeError, type FacetValue, type Field, type Plan, type Primitive } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import type { Group } from './groups.ts'
import { readValue } from './values.ts'

/** A facet's value or a suggestion, on its way out. */
export interface Entry extends FacetValue<Primitive> {
  readonly isChosen: boolean
  /** Why its count may differ from what choosing it finds. */
  readonly doubt?: 'finds others' | 'rarely sampled'
  /** A search for it alone. */
  readonly plan: Plan
}

/** Seen fewer times than this in a sample, a value may well be first by chance alone. */
const FEWEST_SAMPLED = 50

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
    plan,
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

export const toFacetValue = ({ value, label, count }: Entry): FacetValue<Primitive> =>
  label === undefined ? { value, count } : { value, label, count }
