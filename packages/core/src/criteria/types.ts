import type { Primitive, ValueType } from '../description.ts'

/** An untouched field: no filter. */
type Blank = undefined | null | ''

/** Inclusive (`min`, `max`) and exclusive (`gt`, `lt`) bounds. */
export type Range<Value> = { readonly [Bound in 'min' | 'max' | 'gt' | 'lt']?: Value | Blank }

/** A {@link Range}, whose compile error for another library's word gives ours. */
export type Bounds<Value> = Range<Value> & {
  /** @deprecated Write `min`. */
  readonly gte?: 'Write min, not gte.'
  /** @deprecated Write `max`. */
  readonly lte?: 'Write max, not lte.'
}

/** Has every one of these values. */
export type All<Value> = { readonly all?: readonly (Value | Blank)[] | Blank }

/** Absent or null; with `false`, its complement. */
export type Missing = { readonly missing?: boolean | Blank }

/** What one helper takes: a value, any of a list, one of its `Operators`, or `not` of those. */
export type Criterion<Value, Operators = never> =
  | Blank
  | Value
  | readonly (Value | Blank)[]
  | Operators
  | { readonly not?: Criterion<Value, Operators> }

/** Criteria by helper name, joined with AND, and the groups that nest them. */
export type CriteriaOf<Fields> = { readonly [Name in keyof Fields]?: Fields[Name] } & {
  readonly $or?: readonly (CriteriaOf<Fields> | Blank)[] | Blank
  readonly $and?: readonly (CriteriaOf<Fields> | Blank)[] | Blank
  readonly $not?: CriteriaOf<Fields> | Blank
}

/** The criteria of a registry whose type is not known. */
export type AnyCriteria = Readonly<Record<string, unknown>>

/** A list of `'name'` (ascending) or `['name', true]` (descending). */
export type OrderOf<Name extends string = string> = readonly (Name | readonly [Name, boolean])[]

/** What is being searched for, and in which order. */
export interface SearchState<TCriteria = AnyCriteria, Sortable extends string = string> {
  criteria: TCriteria
  orderBy: OrderOf<Sortable>
}

/** Carries a registry's inferred types. It has no value at run time. */
export interface Typed<TCriteria = AnyCriteria, Sortable extends string = string> {
  readonly '~types'?: { readonly criteria: TCriteria; readonly sortable: Sortable }
}

/** The criteria that a registry takes: `Criteria<typeof pages>`. */
export type Criteria<Registry> =
  Registry extends Typed<infer TCriteria>
    ? unknown extends TCriteria
      ? AnyCriteria
      : TCriteria
    : AnyCriteria

/** The orders that a registry takes: `OrderBy<typeof pages>`. */
export type OrderBy<Registry> = OrderOf<Registry extends Typed<unknown, infer Name> ? Name : string>

/** What a value of this type is once it has been read. */
export type Coerced<Type extends string> = Type extends 'int' | 'float'
  ? number
  : Type extends 'boolean'
    ? boolean
    : Type extends ValueType
      ? string
      : Primitive

/** What a criterion may hold for this type. */
export type Given<Type extends string> = Type extends 'bigint' | 'numeric'
  ? string | number
  : Coerced<Type>
