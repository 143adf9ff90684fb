import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Coerced, Given } from '../criteria/types.ts'
import type { ControlKind, Primitive, ValueType } from '../description.ts'

/** A {@link ValueType}, or any other PostgreSQL type name together with `input`. */
export type TypeName = ValueType | (string & Record<never, never>)

/** Fixed choices, each with or without a label. */
export type Choices = readonly (Primitive | { readonly value: Primitive; readonly label: string })[]

type ValueOfChoice<Choice> = Choice extends { value: infer Value } ? Value : Choice

/** One of the choices if there are any, or else any value of the type. */
export type Allowed<Type extends string, Options extends Choices> = [Options] extends [never]
  ? Given<Type>
  : ValueOfChoice<Options[number]>

/** What every helper takes. */
export interface LabelOptions {
  /** Default: the helper's name, in words. */
  readonly label?: string
  /** A hint shown with the control. */
  readonly description?: string
  /** Another control than the one that fits the type. */
  readonly control?: ControlKind
}

/** What every helper with values takes. A value is coerced, then `input`, then `convert`. */
export interface ValueOptions<
  Value = string,
  Options extends Choices = Choices,
> extends LabelOptions {
  /** A synchronous Standard Schema for one value. */
  readonly input?: StandardSchemaV1<unknown, Value>
  /** Applied to each value and bound just before binding. */
  readonly convert?: (value: NoInfer<Value>) => unknown
  /** The only values allowed. */
  readonly options?: Options
}

/** {@link ValueOptions} with a declared type. */
export interface TypedOptions<
  Type extends TypeName = TypeName,
  Options extends Choices = Choices,
  Value = Coerced<Type>,
> extends ValueOptions<Value, Options> {
  /** Picks the coercion and the control. */
  readonly type?: Type
}

/** What a helper takes when rows have a value to count. */
export interface FacetOptions {
  /** Count rows by value. Numbers and dates give buckets, unless this is `'values'`. */
  readonly facet?: boolean | 'values'
  /** Complete values as they are typed. */
  readonly suggest?: boolean
}

/** What a helper takes when it has an expression to keep and to index. */
export interface StorageOptions {
  /** Keep the expression in a generated column. Needs `setupSql()`. */
  readonly stored?: boolean
  /** `false` leaves this helper out of `indexSql()`. */
  readonly index?: false
  /** Few rows have any one value, so a page reads them by this index, then filters and sorts. */
  readonly selective?: boolean
}
