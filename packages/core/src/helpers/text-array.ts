import { sql, type Fragment } from '@qbe-kit/sql'
import type { All, Coerced, Criterion, Missing } from '../criteria/types.ts'
import { jsonTypeOf, toJson } from '../expressions/json-value.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { HelperBehaviour } from './definition.ts'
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

const ON_JSON: HelperBehaviour = {
  expressionType: 'jsonb',
  // The planner tries `?` on its sample values. The usual 100 cannot tell 1% of rows from none.
  index: ({ expression }) => ({ on: expression, using: 'gin', statistics: 1000 }),
  where: (value, { expression }) => sql`${expression} ? ${value}`,
  whereAny: (values, { expression }) => sql`${expression} ?| ${values}::text[]`,
  whereAll: (values, { expression }) => sql`${expression} ?& ${values}::text[]`,
  missing: ({ expression }) => sql`coalesce(${expression}, 'null') IN ('null', '[]')`,
  facetSource: (_, { expression }) => ({
    value: expression,
    words: expression,
    each: (value) => sql`jsonb_array_elements_text(${asList(value)})`,
    // `?` matches a lone string, and nothing in an array but its strings.
    keep: (item, whole) => sql`${whole} ? ${item}`,
  }),
}

// postgres_fdw will not send `?` to another server, since its text has a collation.
const ON_STORED_JSON: HelperBehaviour = {
  ...ON_JSON,
  where: (value, { expression }) => sql`${expression} @> ${sql.json(value)}`,
  whereAny: (values, { expression }) =>
    sql`${expression} @> ANY(${values.map((value) => JSON.stringify(value))}::jsonb[])`,
  // A lone string contains itself, but no list.
  whereAll: (values, { expression }) =>
    sql`${expression} @> ${sql.json(new Set(values).size === 1 ? values[0] : values)}`,
}

/** For numbers and booleans, which `?` does not see. */
function onTypedJson(type: string): HelperBehaviour {
  const where: HelperBehaviour['where'] = (value, { expression }) =>
    sql`${expression} @> ${toJson(value, type)}::jsonb`
  return {
    ...ON_JSON,
    where,
    whereAny: (values, { expression }) =>
      sql`${expression} @> ANY(${values.map((value) => toJson(value, type))}::jsonb[])`,
    whereAll: (values, context) =>
      new Set(values).size === 1
        ? where(values[0], context)
        : sql`${context.expression} @> ${`[${values.map((value) => toJson(value, type)).join()}]`}::jsonb`,
    facetSource: (_, { expression }) => ({
      value: expression,
      words: expression,
      each: (value) => sql`jsonb_array_elements(${asList(value)})`,
      keep: (item) => sql`jsonb_typeof(${item}) = ${sql.escape(jsonTypeOf(type))}`,
    }),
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
  facetSource: (_, { expression }) => ({
    value: expression,
    words: expression,
    each: (value) => sql`unnest(${value})`,
  }),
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
    const onStrings = options.stored ? ON_STORED_JSON : ON_JSON
    const onJson = jsonTypeOf(type) === 'string' ? onStrings : onTypedJson(type)
    return {
      ...((options.json ?? kind === 'json')
        ? onJson
        : { ...ON_ARRAY, expressionType: `${type}[]` }),
      control: 'tags',
      expression: json,
      ...options,
    }
  })
}
