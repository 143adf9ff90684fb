import type { All, Bounds, Coerced, Criterion, Missing } from '../criteria/types.ts'
import type { Composition, HelperDefinition } from '../registry/qbe.ts'
import { checkOptions } from './check-options.ts'
import type { HelperBehaviour, HelperSource } from './definition.ts'
import type { Allowed, Choices, FacetOptions, TypedOptions, TypeName } from './options.ts'

/** One searchable thing, ready to be named in a registry. */
export interface Helper<TCriterion = unknown, Sortable = unknown> {
  readonly define: (source: HelperSource) => HelperDefinition
  /** Carries the inferred types. It has no value at run time. */
  readonly '~types'?: { readonly criterion: TCriterion; readonly sortable: Sortable }
}

/** A registry's helpers, by name. */
export type Helpers = Readonly<Record<string, Helper>>

type OperatorsOf<Keys, Value> =
  | ('range' extends Keys ? Bounds<Value> : never)
  | ('whereAll' extends Keys ? All<Value> : never)
  | ([Keys & ('expression' | 'missing')] extends [never] ? never : Missing)

type OwnDefinition<
  Type extends TypeName,
  Options extends Choices,
  Value,
  Many,
  Keys extends string,
> = HelperBehaviour<NoInfer<Value>, NoInfer<Many extends true ? Value[] : Value>> &
  Composition<NoInfer<Value>> &
  TypedOptions<Type, Options, Value> &
  FacetOptions & {
    /** `where` and `order` get the whole list, not one value at a time. */
    readonly multiple?: Many
  } & Partial<Record<Keys, unknown>>

/**
 * A helper of your own. Core supplies lists, `not` and groups round its `where`, and the built-in
 * helpers are made the same way. Pass a function to see the registry that it is placed in.
 *
 * @example
 * ```ts
 * import { defineHelper } from '@qbe-kit/core'
 * import { sql } from '@qbe-kit/sql'
 *
 * const year = defineHelper({
 *   type: 'int',
 *   expression: sql`extract(year FROM published)::int`,
 *   where: (value, { expression }) => sql`${expression} = ${value}`,
 *   order: (_, { expression }) => expression,
 *   index: ({ expression }) => ({ on: expression }),
 *   range: true,
 *   facet: true,
 * })
 * ```
 */
export function defineHelper<
  const Type extends TypeName = 'text',
  const Options extends Choices = never,
  Value = Coerced<Type>,
  Many extends boolean = false,
  Keys extends keyof HelperDefinition = never,
>(
  definition:
    | OwnDefinition<Type, Options, Value, Many, Keys>
    | ((source: HelperSource) => OwnDefinition<Type, Options, Value, Many, Keys>),
): Helper<
  Criterion<Allowed<Type, Options>, OperatorsOf<Keys, Allowed<Type, Options>>>,
  'order' extends Keys ? true : false
> {
  const define = (source: HelperSource): unknown => {
    const own = typeof definition === 'function' ? definition(source) : definition
    checkOptions(source, own, 'where whereAny whereAll expression range order multiple')
    return own
  }
  return { define: define as Helper['define'] }
}

/** `defineHelper` for the built-in helpers, whose own signatures say what their criteria are. */
export const defineBuiltIn = <Value>(
  define: (
    source: HelperSource,
  ) => HelperBehaviour<Value> & Composition & Pick<HelperDefinition, 'control' | 'type'>,
): Helper<never, never> => ({ define: define as Helper['define'] })
