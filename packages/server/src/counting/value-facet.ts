import type { FacetSource, FacetValue, Field, Plan, Primitive } from '@qbe-kit/core'
import type { Counted, Tally } from './tally.ts'

/** A tally, and how to read its groups as a facet's values. */
export interface FacetTally extends Tally {
  readonly read: (groups: Counted[]) => FacetValue[]
}

export function sourceOf(plan: Plan, field: Field, chosen: unknown[]): FacetSource {
  const context = plan.context(field)
  return field.definition.facetSource?.(chosen, context) ?? { value: context.expression }
}

const keepsDigits = ({ about }: Field): boolean =>
  about.type === 'bigint' || about.type === 'numeric'

/** The value as a criterion for this field would give it. */
export function readValue(field: Field, json: string): Primitive {
  const value = JSON.parse(json) as Primitive
  return typeof value !== 'string' && (keepsDigits(field) || field.about.type === 'text')
    ? json
    : value
}

function writeValue(field: Field, value: unknown): string {
  const isDigits = keepsDigits(field) && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(String(value))
  return isDigits || typeof value === 'bigint'
    ? String(value)
    : JSON.stringify(value).replaceAll('\\u0000', '')
}

export function valueFacet(plan: Plan, field: Field, limit: number): FacetTally {
  const own = plan.filters.filter(({ name, isRequired }) => name === field.about.name && isRequired)
  const parents = own
    .filter(({ isNegated }) => !isNegated)
    .flatMap(({ values }) => values.map(({ bound }) => bound))
  const picks =
    field.about.facet === 'tree'
      ? []
      : own.flatMap(({ kind, values }) => (kind === 'range' ? [] : values))
  // A pick may be stored as it is bound, or just as it was given.
  const spellings = picks.map(({ given, bound }) =>
    (field.definition.convert ? [bound] : [bound, given]).map((value) => writeValue(field, value)),
  )
  const chosen = spellings.flat()
  return {
    source: sourceOf(plan, field, parents),
    limit,
    chosen,
    read(groups) {
      const found = new Set(groups.map((group) => chosen[(group.chosen ?? 0) - 1]))
      const unmatched = picks.filter((_, at) => !spellings[at]?.some((text) => found.has(text)))
      return [
        ...groups.map(({ value, count }) => ({ value: readValue(field, value), count })),
        ...Array.from(new Set(unmatched.map(({ given }) => given)), (value) => ({
          value,
          count: 0,
        })),
      ]
    },
  }
}
