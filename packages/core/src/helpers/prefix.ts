import { sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { asText, plainText } from '../expressions/as-text.ts'
import { naturalKey, type NaturalOrderOptions } from '../expressions/natural-order.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { folding, UNACCENT_REQUIREMENTS, type UnaccentOptions } from '../expressions/unaccent.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { Allowed, Choices, FacetOptions, StorageOptions, ValueOptions } from './options.ts'

/** What `prefix` takes. */
export interface PrefixOptions
  extends FacetOptions, StorageOptions, UnaccentOptions, NaturalOrderOptions {
  /** `ne` finds `Newt`. Without it letter case matters, also on `citext`. */
  readonly ignoreCase?: boolean
  /** Match whole parts of a path only. */
  readonly delimiter?: string
}

const LAST_CHARACTER = '\u{10ffff}'

/**
 * Starts with. With `delimiter: '/'`, `/wiki` finds `/wiki` and `/wiki/a`, never `/wikipedia`.
 *
 * @example
 * ```ts
 * import { prefix } from '@qbe-kit/core'
 *
 * const path = prefix('path', { delimiter: '/', facet: true })
 * ```
 */
export function prefix<const Options extends Choices = never, Value = string>(
  expression: Expression,
  options: ValueOptions<Value, Options> & PrefixOptions = {},
): Helper<Criterion<Allowed<'text', Options>, Missing>, true> {
  const { delimiter = '', ignoreCase, unaccent } = options
  const mark = sql.escape(delimiter)
  // Upper case has one sigma, wherever in a word it stands.
  const fold = (text: Fragment): Fragment =>
    ignoreCase ? sql`upper(lower(${folding(options)(plainText(text))}))` : folding(options)(text)
  const closed = (path: string): string => (path.endsWith(delimiter) ? path : path + delimiter)
  // In byte order a prefix is a range: no wildcards to escape, and indexed under any plan.
  const inByteOrder = (text: Fragment): Fragment =>
    sql`(${fold(delimiter ? sql`(${text} || ${mark})` : text)} COLLATE "C")`
  const typed = (text: string): Fragment =>
    ignoreCase ? sql`${fold(sql`${text}`)} COLLATE "C"` : fold(sql`${text}::text`)
  const order = (text: Fragment): Fragment => (options.naturalOrder ? naturalKey(text) : text)

  function startsWith(start: string, text: Fragment): Fragment {
    const from = typed(start)
    const to = unaccent || ignoreCase ? sql`${from} || ${LAST_CHARACTER}` : successor(start)
    const lower = sql`${inByteOrder(text)} >= ${from}`
    return to === undefined ? lower : sql`${lower} AND ${inByteOrder(text)} < ${to}`
  }

  function childOf(parents: string[], text: Fragment): Fragment {
    const after = (start: string): Fragment =>
      sql`${start}::text || nullif(split_part(${text}, ${mark}, ${start.split(delimiter).length}::int), '')`
    const starts = parents.length > 0 ? parents.map(closed) : [delimiter, '']
    // The deepest parent claims a row, so that no row counts twice.
    const cases = starts
      .sort((a, b) => b.length - a.length)
      .map(
        (start) =>
          sql`WHEN starts_with(${fold(text)}, ${fold(sql`${start}::text`)}) THEN ${after(start)}`,
      )
    return sql`CASE ${sql` `.join(cases)} END`
  }

  return defineBuiltIn<string>((source) => {
    checkOptions(source, options, 'delimiter ignoreCase')
    const { kind, text } = resolve(expression, source)
    return {
      control: delimiter ? 'path' : options.options ? 'select' : 'text',
      expression: text,
      where: (value, context) => startsWith(closed(value), asText(kind, context.expression)),
      order: (_, context) => order(context.expression),
      index: (context) => [
        { on: inByteOrder(context.expression) },
        { on: order(context.expression) },
      ],
      facetSource(parents, context) {
        const plain = plainText(context.expression)
        const words = delimiter ? sql`replace(${fold(plain)}, ${mark}, ' ')` : fold(plain)
        return delimiter
          ? { value: childOf(parents, plain), fold, overlaps: parents.length > 1, words }
          : { value: plain, fold, overlaps: true, words }
      },
      orderNeedsValue: false,
      requires: unaccent ? UNACCENT_REQUIREMENTS : [],
      partial: true,
      fold,
      ...options,
    }
  })
}

/** The first text, in byte order, that comes after everything starting with `start`. */
function successor(start: string): string | undefined {
  const characters = Array.from(start)
  while (characters.at(-1) === LAST_CHARACTER) characters.pop()
  const last = characters.pop()?.codePointAt(0)
  if (last === undefined) return undefined
  return characters.join('') + String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1)
}
