import { sql } from '@qbe-kit/sql'
import type { Bounds, Coerced, Criterion, Missing } from '../criteria/types.ts'
import { refuseHelper } from '../error.ts'
import { asText } from '../expressions/as-text.ts'
import { cast, lenientCast, TRY_CAST_FUNCTION } from '../expressions/cast.ts'
import { naturalKey, type NaturalOrderOptions } from '../expressions/natural-order.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { folding, UNACCENT_REQUIREMENTS, type UnaccentOptions } from '../expressions/unaccent.ts'
import { isValueType } from '../values/coerce.ts'
import { checkOptions } from './check-options.ts'
import { comparing } from './comparing.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { HelperContext } from './definition.ts'
import type {
  Allowed,
  Choices,
  FacetOptions,
  StorageOptions,
  TypedOptions,
  TypeName,
} from './options.ts'

/** What `scalar` takes beside its type. */
export interface ScalarOptions
  extends FacetOptions, StorageOptions, UnaccentOptions, NaturalOrderOptions {
  /** A stored value that does not cast counts as missing. */
  readonly lenient?: boolean
  /** The expression is text out of JSON, where dates are ISO 8601. Default: for names and accessors. */
  readonly json?: boolean
}

/** Other types whose cast from text PostgreSQL will index. An enum's is not one. */
const IMMUTABLE_CAST =
  /^(smallint|integer|int[248]|real|float[48]|double|decimal|numeric|bool|inet|cidr|macaddr8?|citext|ltree|varchar|char(acter)?)\b/i

/**
 * Equality and ranges, on a property, a column or any expression.
 *
 * @example
 * ```ts
 * import { scalar } from '@qbe-kit/core'
 *
 * const stars = scalar("state->'rating'->'stars'", { type: 'int', label: 'Rating' })
 * // Takes 3, [3, 4] or { min: 3, lt: 5 }
 * ```
 */
export function scalar<
  const Type extends TypeName = 'text',
  const Options extends Choices = never,
  Value = Coerced<Type>,
>(
  expression: Expression,
  options: TypedOptions<Type, Options, Value> & ScalarOptions = {},
): Helper<
  Criterion<
    Allowed<Type, Options>,
    Missing | (Type extends 'boolean' ? never : Bounds<Allowed<Type, Options>>)
  >,
  true
> {
  return defineBuiltIn((source) => {
    checkOptions(source, options, 'lenient json')
    const type: string = options.type ?? 'text'
    const forText = options.unaccent ? 'unaccent' : options.naturalOrder && 'naturalOrder'
    if (forText && type !== 'text') {
      refuseHelper(source, `cannot use ${forText} on ${type}`)
    }
    const { kind, text } = resolve(expression, source)
    const isJson = options.json ?? kind === 'json'
    const isColumn = kind === 'column' && !isJson && !options.lenient
    const fold = folding(options)
    const compared = {
      ...comparing(type, options.unaccent ? (value) => fold(asText(kind, value)) : fold, isColumn),
      index: ({ expression }: HelperContext) => ({ on: fold(expression) }),
      ...(options.naturalOrder && {
        order: (_: unknown, { expression }: HelperContext) => naturalKey(expression),
        index: ({ expression }: HelperContext) => [
          { on: fold(expression) },
          { on: naturalKey(expression) },
        ],
      }),
    }
    const plain = { ...compared, ...options, range: type !== 'boolean' && compared.range }
    if (type === 'text') {
      return { ...plain, expression: text, requires: options.unaccent ? UNACCENT_REQUIREMENTS : [] }
    }
    const stored = kind === 'json' ? text : sql`(${text}::text)`
    if (options.lenient) {
      const requires = isValueType(type) ? [] : [TRY_CAST_FUNCTION]
      return { ...plain, expression: lenientCast(stored, type), requires }
    }
    // A cast would keep a smallint or bigint column off the indexes that it already has.
    if (kind === 'column' && !isJson) return { ...plain, expression: text }
    const typed = {
      ...plain,
      expression: cast(text, type, isJson),
      failsOn: 'uncastable value' as const,
    }
    if (!isJson) return typed
    if (!isValueType(type)) return IMMUTABLE_CAST.test(type) ? typed : { ...typed, index: false }
    return { ...typed, cast: { text, works: sql`${lenientCast(text, type)} IS NOT NULL` } }
  })
}
