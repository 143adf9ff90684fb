import { sql, type Fragment } from '@qbe-kit/sql'
import type { All, Coerced, Criterion, Missing } from '../criteria/types.ts'
import { jsonTypeOf, toJson } from '../expressions/json-value.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { FacetSource, HelperBehaviour } from './definition.ts'
import type {
  Allowed,
  Choices,
  FacetOptions,
  StorageOptions,
  TypedOptions,
  TypeName,
} from './options.ts'

/** What `textArray` takes. */
export interface TextArrayOptions extends FacetOptions, StorageOptions {
  /** The expression is a JSON array, not an array column. Default: for document properties and accessors. */
  readonly json?: boolean
}

const asList = (json: Fragment): Fragment =>
  sql`CASE jsonb_typeof(${json}) WHEN 'array' THEN ${json} ELSE jsonb_build_array(${json}) END`

const items =
  (each: FacetSource['each'], keep?: FacetSource['keep']): HelperBehaviour['facetSource'] =>
  (_, { expression }) => ({ value: expression, words: expression, each, keep })

const ON_JSON: HelperBehaviour = {
  expressionType: 'jsonb',
  // The planner tries `?` on its sample values. The usual 100 cannot tell 1% of rows from none.
  index: ({ expression }) => ({ on: expression, using: 'gin', statistics: 1000 }),
  where: (value, { expression }) => sql`${expression} ? ${value}`,
  whereAny: (values, { expression }) => sql`${expression} ?| ${values}::text[]`,
  whereAll: (values, { expression }) => sql`${expression} ?& ${values}::text[]`,
  missing: ({ expression }) => sql`coalesce(${expression}, 'null') IN ('null', '[]')`,
  facetSource: items(
    (value) => sql`jsonb_array_elements_text(${asList(value)})`,
    // `?` matches a lone string, and nothing in an array but its strings.
    (item, whole) => sql`${whole} ? ${item}`,
  ),
}

/** `?` sees only strings, and postgres_fdw will not send it to another server. */
const byContainment = (type: string): Partial<HelperBehaviour> => ({
  where: (value, { expression }) => sql`${expression} @> ${toJson(value, type)}::jsonb`,
  whereAny: (values, { expression }) =>
    sql`${expression} @> ANY(${values.map((value) => toJson(value, type))}::jsonb[])`,
  whereAll(values, { expression }) {
    const items = values.map((value) => toJson(value, type))
    // A lone value contains itself, but no list.
    return sql`${expression} @> ${new Set(items).size === 1 ? items[0] : `[${items.join()}]`}::jsonb`
  },
})

function onJson(type: string, isStored?: boolean): HelperBehaviour {
  if (jsonTypeOf(type) === 'string') return { ...ON_JSON, ...(isStored && byContainment(type)) }
  return {
    ...ON_JSON,
    ...byContainment(type),
    facetSource: items(
      (value) => sql`jsonb_array_elements(${asList(value)})`,
      (item) => sql`jsonb_typeof(${item}) = ${sql.escape(jsonTypeOf(type))}`,
    ),
  }
}

// The lists stay untyped, so that they compare with an array of any type.
const ON_ARRAY: HelperBehaviour = {
  takesNumbers: true,
  index: ({ expression }) => ({ on: expression, using: 'gin' }),
  where: (value, { expression }) => sql`${expression} && ${[value]}`,
  whereAny: (values, { expression }) => sql`${expression} && ${values}`,
  whereAll: (values, { expression }) => sql`${expression} @> ${values}`,
  missing: ({ expression }) => sql`coalesce(cardinality(${expression}), 0) = 0`,
  facetSource: items((value) => sql`unnest(${value})`),
}

/**
 * Overlap, on JSON arrays and on array columns. `type` is that of an item.
 *
 * @example
 * ```ts
 * import { textArray } from '@qbe-kit/core'
 *
 * const keywords = textArray('keywords', { facet: true, suggest: true })
 * // Takes 'a', ['a', 'b'] or { all: ['a', 'b'] }
 * ```
 */
export function textArray<
  const Options extends Choices = never,
  Value = never,
  const Type extends TypeName = 'text',
>(
  expression: Expression,
  options: TypedOptions<Type, Options, [Value] extends [never] ? Coerced<Type> : Value> &
    TextArrayOptions = {},
): Helper<Criterion<Allowed<Type, Options>, Missing | All<Allowed<Type, Options>>>, false> {
  return defineBuiltIn((source) => {
    checkOptions(source, options, 'json')
    const type: string = options.type ?? 'text'
    const { kind, json } = resolve(expression, source)
    return {
      ...((options.json ?? kind === 'json')
        ? onJson(type, options.stored)
        : { ...ON_ARRAY, expressionType: `${type}[]` }),
      control: 'tags',
      expression: json,
      ...options,
    }
  })
}
