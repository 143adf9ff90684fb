import { sql } from '@qbe-kit/sql'
import type { All, Criterion, Missing } from '../criteria/types.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { HelperBehaviour } from './definition.ts'
import type { Allowed, Choices, FacetOptions, StorageOptions, ValueOptions } from './options.ts'

/** What `textArray` takes. */
export interface TextArrayOptions extends FacetOptions, StorageOptions {
  /** The expression is a JSON array, not `text[]`. Default: for document properties and accessors. */
  readonly json?: boolean
}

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
    each: (value) =>
      sql`jsonb_array_elements_text(CASE jsonb_typeof(${value}) WHEN 'array' THEN ${value} ELSE jsonb_build_array(${value}) END)`,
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

// The lists stay untyped, so that they also compare with varchar[] and with arrays of an enum.
const ON_ARRAY: HelperBehaviour = {
  expressionType: 'text[]',
  index: ({ expression }) => ({ on: expression, using: 'gin' }),
  where: (value, { expression }) => sql`${expression} && ${[value]}`,
  whereAny: (values, { expression }) => sql`${expression} && ${values}`,
  whereAll: (values, { expression }) => sql`${expression} @> ${values}`,
  missing: ({ expression }) => sql`coalesce(cardinality(${expression}), 0) = 0`,
  facetSource: (_, { expression }) => ({
    value: expression,
    each: (value) => sql`unnest(${value})`,
  }),
}

/**
 * Overlap, on JSON arrays and on `text[]`.
 *
 * @example
 * ```ts
 * import { textArray } from '@qbe-kit/core'
 *
 * const keywords = textArray('keywords', { facet: true, suggest: true })
 * // Takes 'a', ['a', 'b'] or { all: ['a', 'b'] }
 * ```
 */
export function textArray<const Options extends Choices = never, Value = string>(
  expression: Expression,
  options: ValueOptions<Value, Options> & TextArrayOptions = {},
): Helper<Criterion<Allowed<'text', Options>, Missing | All<Allowed<'text', Options>>>, false> {
  return defineBuiltIn((source) => {
    const { kind, json } = resolve(expression, source)
    const onJson = options.stored ? ON_STORED_JSON : ON_JSON
    return {
      ...((options.json ?? kind === 'json') ? onJson : ON_ARRAY),
      control: 'tags',
      expression: json,
      ...options,
    }
  })
}
