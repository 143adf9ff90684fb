import type { FacetValue, Field } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { toEntries, toEntry, toFacetValue, withSpare, type Entry } from './entries.ts'
import { groupTally, sourceOf, type Group } from './groups.ts'
import type { Counts } from './matches.ts'
import { recount } from './recount.ts'
import { referenceTally } from './reference-groups.ts'
import type { Tally } from './tally.ts'
import { writeValue } from './values.ts'

/** A tally, and how to read its summary as a facet's values. */
export interface FacetTally extends Tally {
  readonly read: (summary: unknown, counts: Counts) => Promise<FacetValue[]>
}

/** Blind to case, and then to accents too. */
const LOOSELY = (['accent', 'base'] as const).map(
  (sensitivity) => new Intl.Collator('en', { sensitivity }),
)

/** `where` is what the facet's rows meet. */
export function valueFacet(call: Call, field: Field, limit: number, where: Fragment): FacetTally {
  const { about, definition } = field
  const own = call.plan.filters.filter(({ name, isRequired }) => name === about.name && isRequired)
  const parents = own
    .filter(({ isNegated }) => !isNegated)
    .flatMap(({ values }) => values.map(({ bound }) => bound))
  const picks =
    about.facet === 'tree'
      ? []
      : own.flatMap(({ kind, values }) => (kind === 'range' ? [] : values))
  const source = sourceOf(call.plan, field, parents)
  const wanted = {
    limit: withSpare(field, limit),
    chosen: picks.map(({ given, bound }) => writeValue(field, definition.convert ? bound : given)),
  }
  const keys = picks.map(({ bound }) => bound)

  /** A pick that no group has may still find rows, as `NEWT` finds `Newt` in a citext column. */
  function unmatched(entries: readonly Entry[]): Entry[] {
    // A key that came back with no name is unknown, or out of scope.
    if (definition.reference) return []
    const shown = new Set(entries.map(({ value }) => value))
    return [...new Set(picks.map(({ given }) => given))].flatMap((given): Entry[] => {
      const entry = shown.has(given) ? undefined : toEntry(call, field, given)
      return entry ? [{ ...entry, isChosen: true, doubt: 'finds others' }] : []
    })
  }

  return {
    ...(definition.reference
      ? referenceTally(call, field, wanted, keys)
      : groupTally(source, wanted)),
    async read(summary, { weight }) {
      const { overlaps } = source
      const found = toEntries(call, field, summary as Group[], { limit, weight, overlaps })
      const added = unmatched(found)
      const entries = await recount(call, where, [...found, ...added])
      const twins = entries
        .filter(({ value }) => added.some((pick) => pick.value === value))
        .map((pick) => twinOf(pick, entries))
      return entries.filter((entry) => !twins.includes(entry)).map(toFacetValue)
    },
  }
}

/** The entry that a pick is another spelling of, and so takes the place of. */
function twinOf(pick: Entry, entries: readonly Entry[]): Entry | undefined {
  const alike = entries.filter(({ count, isChosen }) => !isChosen && count === pick.count)
  return LOOSELY.flatMap((collator) =>
    alike.filter(({ value }) => collator.compare(String(value), String(pick.value)) === 0),
  )[0]
}
