import { sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { folding, UNACCENT_SETUP, type UnaccentOptions } from '../expressions/unaccent.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { Allowed, Choices, FacetOptions, StorageOptions, ValueOptions } from './options.ts'

/** What `prefix` takes. */
export interface PrefixOptions extends FacetOptions, StorageOptions, UnaccentOptions {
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
  const { delimiter = '' } = options
  const fold = folding(options)
  const closed = (path: string): string => (path.endsWith(delimiter) ? path : path + delimiter)
  // In byte order a prefix is a range: no wildcards to escape, and indexed under any plan.
  const inByteOrder = (text: Fragment): Fragment =>
    sql`(${fold(delimiter ? sql`(${text} || ${sql.escape(delimiter)})` : text)} COLLATE "C")`

  function startsWith(start: string, text: Fragment): Fragment {
    const from = fold(sql`${start}::text`)
    const to = options.unaccent ? sql`${from} || ${LAST_CHARACTER}` : successor(start)
    const lower = sql`${inByteOrder(text)} >= ${from}`
    return to === undefined ? lower : sql`${lower} AND ${inByteOrder(text)} < ${to}`
  }

  function childOf(parents: string[], text: Fragment): Fragment {
    const mark = sql.escape(delimiter)
    const after = (start: string): Fragment =>
      sql`${start}::text || nullif(split_part(substr(${text}, ${Array.from(start).length + 1}::int), ${mark}, 1), '')`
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

  return defineBuiltIn<string>((source) => ({
    control: delimiter ? 'path' : options.options ? 'select' : 'text',
    expression: resolve(expression, source).text,
    where: (value, context) => startsWith(closed(value), context.expression),
    order: (_, context) => context.expression,
    index: (context) => [{ on: inByteOrder(context.expression) }, { on: context.expression }],
    facetSource: delimiter
      ? (parents, context) => ({ value: childOf(parents, context.expression) })
      : undefined,
    setup: options.unaccent ? UNACCENT_SETUP : [],
    fold,
    ...options,
  }))
}

/** The first text, in byte order, that comes after everything starting with `start`. */
function successor(start: string): string | undefined {
  const characters = Array.from(start)
  while (characters.at(-1) === LAST_CHARACTER) characters.pop()
  const last = characters.pop()?.codePointAt(0)
  if (last === undefined) return undefined
  return characters.join('') + String.fromCodePoint(last === 0xd7ff ? 0xe000 : last + 1)
}
