import { sql, type Fragment } from '@qbe-kit/sql'
import type { Coerced, Criterion, Missing } from '../criteria/types.ts'
import { jsonTypeOf, toJson } from '../expressions/json-value.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { checkOptions } from './check-options.ts'
import { comparing } from './comparing.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type {
  Allowed,
  Choices,
  FacetOptions,
  StorageOptions,
  TypedOptions,
  TypeName,
} from './options.ts'

/**
 * JSON containment, served by one GIN index for the whole document. JSON types count: `42` is not
 * `'42'`. Without `type`, a value is taken as given. On a plain column it is equality.
 *
 * @example
 * ```ts
 * import { match } from '@qbe-kit/core'
 *
 * const status = match('status', { options: ['draft', 'live'], facet: true })
 * ```
 */
export function match<
  const Type extends TypeName = 'any',
  const Options extends Choices = never,
  Value = Coerced<Type>,
  Name extends Expression = string,
>(
  name: Name,
  options: TypedOptions<Type, Options, Value> & FacetOptions & Omit<StorageOptions, 'stored'> = {},
): Helper<
  Criterion<Allowed<Type, Options>, Missing>,
  Name extends Fragment ? true : 'without a document'
> {
  return defineBuiltIn((source) => {
    checkOptions(source, options)
    const type: string = options.type ?? 'any'
    const { kind, json, within } = resolve(name, source)
    if (kind !== 'json') {
      const equality = comparing(type === 'any' ? 'text' : type, undefined, kind === 'column')
      return { ...equality, ...options, type, expression: json, range: false }
    }
    const { column, keys } = within ?? { column: json, keys: [] }
    const contained = (value: unknown): string =>
      keys.reduceRight((inner, key) => `{${JSON.stringify(key)}:${inner}}`, toJson(value, type))
    const countable = type === 'any' ? ['string', 'number', 'boolean'] : [jsonTypeOf(type)]
    return {
      where: (value) => sql`${column} @> ${contained(value)}::jsonb`,
      whereAny: (values) => sql`${column} @> ANY(${values.map(contained)}::jsonb[])`,
      expression: json,
      expressionType: 'jsonb',
      missing: () => sql`coalesce(${json}, 'null') = 'null'`,
      facetSource: () => ({
        value: json,
        words: json,
        keep: (value) => sql`jsonb_typeof(${value}) = ANY(${sql.escape(countable)})`,
      }),
      index: () => ({ on: column, using: 'gin', operatorClass: 'jsonb_path_ops' }),
      ...options,
      type,
    }
  })
}
