import type { Group, Test } from '../criteria/tree.ts'
import { resolveValue } from './condition.ts'
import type { Field, Filter } from './qbe.ts'

interface Nesting {
  readonly relation: string
  readonly isNegated: boolean
  readonly isRequired: boolean
}

export function listFilters(search: Group<Field>, timeZone: string): Filter[] {
  const filters: Filter[] = []

  function visitGroup(group: Group<Field>, nesting: Nesting): void {
    for (const entry of group) {
      if (entry.kind === 'field') {
        visitTest(entry.field, entry.test, nesting)
      } else if (entry.kind === '$not') {
        visitGroup(entry.group, { ...nesting, isNegated: !nesting.isNegated, isRequired: false })
      } else {
        const isRequired = nesting.isRequired && entry.kind === '$and'
        for (const inner of entry.groups) visitGroup(inner, { ...nesting, isRequired })
      }
    }
  }

  function visitTest(field: Field, test: Test<Field>, nesting: Nesting): void {
    const { relation, isNegated, isRequired } = nesting
    if (test.kind === 'not') {
      visitTest(field, test.test, { ...nesting, isNegated: !isNegated })
      return
    }
    const name = relation + field.about.name
    const found =
      test.kind === 'range'
        ? test.bounds.map(([, value]) => value)
        : 'values' in test
          ? test.values
          : []
    const values = found.map(({ path, given, spellings }) => ({
      path,
      given,
      bound: resolveValue(field, spellings[0], timeZone),
    }))
    filters.push({ field, name, kind: test.kind, values, isNegated, isRequired })
    if (test.kind === 'related')
      visitGroup(test.group, { relation: `${name}.`, isNegated, isRequired: false })
  }

  visitGroup(search, { relation: '', isNegated: false, isRequired: true })
  return filters
}

/** The entries that only AND joins to the search. */
export const conjuncts = (group: Group<Field>): Group<Field> =>
  group.flatMap((entry) => (entry.kind === '$and' ? entry.groups.flatMap(conjuncts) : entry))
