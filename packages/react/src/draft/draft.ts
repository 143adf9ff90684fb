import type { AnyCriteria, FieldDescription, Primitive, Range } from '@qbe-kit/core'

// A draft is a search laid out as a form holds it: half-typed, with one entry per control.

/** How a field's value is applied. `missing` and `present` take no value. */
export type Operator = 'is' | 'all' | 'not' | 'missing' | 'present'

/** What a control holds: a criterion without its operator. `NaN` stands for unreadable text. */
export type ControlValue = Primitive | readonly Primitive[] | Range<Primitive> | undefined

/** Which values a control can show. */
export type Shape = 'one' | 'list' | 'range' | 'any'

export interface Entry {
  readonly operator: Operator
  readonly value?: ControlValue
}

export interface Draft {
  /** The example rows, which are joined with OR. The first is always `FIRST_ROW`. */
  readonly rows: readonly string[]
  /** As in a URL: `-stars,title`. */
  readonly sort: string
  /** By {@link keyOf}. */
  readonly entries: Readonly<Record<string, Entry | undefined>>
  /** By row: the criteria that no control can show. */
  readonly kept: Readonly<Record<string, AnyCriteria | undefined>>
}

export const FIRST_ROW = 'r0'
export const UNTOUCHED: Entry = { operator: 'is' }

/** Keys are flat and hold no dot, so that react-hook-form takes each as one name. */
export const keyOf = (parent: string, name: string): string =>
  `${parent}/${name.replaceAll('.', '/')}`

/** `r0/reviews/stars` gives `reviews.stars`. */
export const nameOf = (key: string): string => key.split('/').slice(1).join('.')

export const isList = (value: unknown): value is readonly Primitive[] => Array.isArray(value)

export const isRecord = (value: unknown): value is AnyCriteria =>
  typeof value === 'object' && value !== null && !isList(value)

export function isBlank(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.values(value).every(isBlank)
  return typeof value === 'string' ? value.trim() === '' : value === undefined || value === null
}

/** Whether the field's values are keys, which people know by their names. */
export const isReference = ({ labelled }: FieldDescription): boolean => labelled === true

export const takesValue = (operator: Operator): boolean =>
  operator !== 'missing' && operator !== 'present'

export function operatorsOf({ control, all, missing }: FieldDescription): Operator[] {
  // A search box has its own way to exclude a word.
  if (control === 'search') return ['is']
  return [
    'is',
    ...(all ? (['all'] as const) : []),
    'not',
    ...(missing ? (['missing', 'present'] as const) : []),
  ]
}

/** Finds `stars` or `reviews.stars`. */
export function findField(
  fields: readonly FieldDescription[] | undefined,
  name: string,
): FieldDescription | undefined {
  const [first, ...rest] = name.split('.')
  const field = fields?.find((candidate) => candidate.name === first)
  return rest.length > 0 ? findField(field?.fields, rest.join('.')) : field
}
