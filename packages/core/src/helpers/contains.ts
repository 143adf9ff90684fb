import { sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { refuseHelper } from '../error.ts'
import { asText, inAnyCollation, plainText } from '../expressions/as-text.ts'
import { naturalKey, type NaturalOrderOptions } from '../expressions/natural-order.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { hasPart, nearPatterns } from '../expressions/substring.ts'
import { folding, UNACCENT_REQUIREMENTS, type UnaccentOptions } from '../expressions/unaccent.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { HelperContext } from './definition.ts'
import type { FacetOptions, StorageOptions, ValueOptions } from './options.ts'

/** What `contains` takes. */
export interface ContainsOptions
  extends Pick<FacetOptions, 'suggest'>, StorageOptions, UnaccentOptions, NaturalOrderOptions {
  /** Forgive typos. Needs `setupSql()`. */
  readonly fuzzy?: boolean
}

/** A B-tree refuses long text, so the order looks no further than this many characters. */
const SORTED_LENGTH = sql`256`

/**
 * Case-insensitive substring of one expression or of any of several, on a trigram index.
 *
 * @example
 * ```ts
 * import { contains } from '@qbe-kit/core'
 *
 * const title = contains('title', { fuzzy: true, unaccent: true })
 * const person = contains(['name', 'email', 'phone'])
 * ```
 */
export function contains<Value = string>(
  expression: Expression | readonly Expression[],
  options: Omit<ValueOptions<Value>, 'options'> & ContainsOptions = {},
): Helper<Criterion<string, Missing>, true> {
  const { fuzzy, unaccent, naturalOrder } = options
  const fold = folding(options)
  const sorted = (text: Fragment): Fragment => sql`left(${text}, ${SORTED_LENGTH})`

  function isNear(text: Fragment, value: string, { schemaOf, isCrowded }: HelperContext): Fragment {
    const patterns = nearPatterns(value, fold)
    const schema = schemaOf?.('pg_trgm')
    const similar = schema ? sql`OPERATOR(${sql.identifier(schema)}.<%)` : sql`<%`
    return sql` OR `.join([
      hasPart(text, value, options, isCrowded),
      ...(patterns ? [sql`${text} ILIKE ANY(${patterns})`] : []),
      sql`${fold(sql`${value}::text`)} ${similar} ${text}`,
    ])
  }

  return defineBuiltIn<string>((source) => {
    checkOptions(source, options, 'fuzzy')
    const parts = [expression].flat().map((part) => resolve(part, source))
    const first = parts[0] ?? refuseHelper(source, 'needs an expression')
    const texts = parts.length > 1 ? parts.map(({ text }) => plainText(text)) : undefined
    const joined = (gap: Fragment): Fragment | undefined =>
      texts && sql`(${sql` || ${gap} || `.join(texts.map((text) => sql`coalesce(${text}, '')`))})`
    const isPlain = first.kind === 'json' || texts !== undefined

    const searching = (context: HelperContext, condition: (text: Fragment) => Fragment): Fragment =>
      isPlain
        ? condition(fold(context.expression))
        : inAnyCollation(asText(first.kind, context.expression), (text) => condition(fold(text)))
    const sortedBy = (context: HelperContext): Fragment => (texts ? first.text : context.expression)
    const order = (_: unknown, context: HelperContext): Fragment =>
      naturalOrder ? naturalKey(sortedBy(context)) : sorted(asText(first.kind, sortedBy(context)))

    return {
      // No one types the separator, so a match lies within one of the texts.
      expression: joined(sql`chr(31)`) ?? first.text,
      where: (value, context) =>
        searching(context, (text) =>
          fuzzy ? isNear(text, value, context) : hasPart(text, value, options, context.isCrowded),
        ),
      missing: texts && (() => sql`coalesce(${sql.list(texts)}) IS NULL`),
      order,
      orderNeedsValue: false,
      index: (context) => [
        { on: fold(context.expression), using: 'gin', operatorClass: 'gin_trgm_ops' },
        { on: texts || naturalOrder ? order(undefined, context) : sorted(context.expression) },
      ],
      facetSource: (_, context) => ({
        value: texts ? sql`ARRAY[${sql.list(texts)}]` : context.expression,
        each: texts && ((value) => sql`unnest(${value})`),
        overlaps: true,
        words: fold(joined(sql`' '`) ?? asText(first.kind, context.expression)),
      }),
      requires: [{ extension: 'pg_trgm' }, ...(unaccent ? UNACCENT_REQUIREMENTS : [])],
      extension: fuzzy ? 'pg_trgm' : undefined,
      costly: fuzzy,
      partial: true,
      fold,
      ...options,
    }
  })
}
