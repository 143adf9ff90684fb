import type { FieldDescription, Primitive } from '../description.ts'
import type { Path } from '../error.ts'
import type { Refusal } from '../values/refusal.ts'
import type { AnyCriteria } from './types.ts'

// Checked criteria: no blanks, no unknown names, every value read.

/** What checking needs of a field. A description is enough; a registry adds `refine`. */
export interface Checkable {
  readonly about: FieldDescription
  readonly nested?: Fields<this>
  /** The helper's own steps after coercion. Gives each spelling to search for. */
  readonly refine?: (value: Primitive) => unknown[] | Refusal
}

export type Fields<Field> = ReadonlyMap<string, Field>

export interface Value {
  readonly path: Path
  /** As coerced: what a URL or a form holds. */
  readonly given: Primitive
  /** The same, with a relative date resolved. */
  readonly absolute: Primitive
  /** As refined: what is bound. The first is the clean one. */
  readonly spellings: readonly unknown[]
}

export const BOUNDS = ['min', 'gt', 'max', 'lt'] as const
export type Bound = (typeof BOUNDS)[number]

export type Test<Field> =
  | { readonly kind: 'one' | 'any' | 'all'; readonly values: readonly Value[] }
  | { readonly kind: 'range'; readonly bounds: readonly (readonly [Bound, Value])[] }
  | { readonly kind: 'missing'; readonly missing: boolean }
  | { readonly kind: 'not'; readonly test: Test<Field> }
  | { readonly kind: 'related'; readonly group: Group<Field> }

export type Entry<Field> =
  | { readonly kind: 'field'; readonly field: Field; readonly test: Test<Field> }
  | { readonly kind: '$and' | '$or'; readonly groups: readonly Group<Field>[] }
  | { readonly kind: '$not'; readonly group: Group<Field> }

/** Entries joined with AND. */
export type Group<Field> = readonly Entry<Field>[]

/** The tree as plain criteria again, which check to the same tree. */
export function toCriteria(group: Group<Checkable>): AnyCriteria {
  return Object.fromEntries(
    group.map((entry): [string, unknown] => {
      if (entry.kind === 'field') return [entry.field.about.name, toCriterion(entry.test)]
      return [
        entry.kind,
        entry.kind === '$not' ? toCriteria(entry.group) : entry.groups.map(toCriteria),
      ]
    }),
  )
}

function toCriterion(test: Test<Checkable>): unknown {
  switch (test.kind) {
    case 'range':
      return Object.fromEntries(test.bounds.map(([bound, value]) => [bound, value.given]))
    case 'missing':
      return { missing: test.missing }
    case 'not':
      return { not: toCriterion(test.test) }
    case 'related':
      return toCriteria(test.group)
    default: {
      const values = test.values.map((value) => value.given)
      return test.kind === 'all' ? { all: values } : test.kind === 'one' ? values[0] : values
    }
  }
}
