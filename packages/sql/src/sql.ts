import { SqlError } from './error.ts'
import { format } from './format.ts'
import { checkValue, Fragment, partsOf, Slot, type Named } from './fragment.ts'
import { isNegative, quoteIdentifier, quoteValue } from './quote.ts'
import { checkTypeName } from './type-name.ts'
import { toJsonText, unnest } from './unnest.ts'

/** `Text` when it is spelt out in the source; a sentence that explains the refusal otherwise. */
type Literal<Text extends string> =
  { readonly [key: symbol]: never } extends Record<Text, 1>
    ? 'Only a string literal can be SQL here. Bind a value, or use sql.raw for trusted text.'
    : Text

/** Takes an iterable of parts, or the parts as separate arguments. */
interface Combinator<Part> {
  (parts: Iterable<Part>): Fragment
  (...parts: Fragment[]): Fragment
}

/** The type of {@link sql}. */
export interface Sql {
  (strings: TemplateStringsArray, ...values: unknown[]): Fragment
  /** From `{}` and `{name}`. A name not given stays a slot; braces in quotes and comments are text. */
  readonly format: <Text extends string>(
    text: Literal<Text>,
    positional?: readonly unknown[],
    named?: Named,
  ) => Fragment
  /** A place for a value or fragment that `fill` gives later. */
  readonly slot: (name: string) => Fragment
  /** `(a) AND (b)`, or `TRUE` for none. */
  readonly all: Combinator<Fragment>
  /** `(a) OR (b)`, or `FALSE` for none. */
  readonly any: Combinator<Fragment>
  /** `a, b`. In an iterable, what is not a fragment is bound. */
  readonly list: Combinator<unknown>
  /** `"schema"."table"`, outermost first. */
  readonly identifier: (...parts: string[]) => Fragment
  /** A type name such as `numeric(8, 2)[]`, refused if it is anything more. */
  readonly typeName: (type: string) => Fragment
  /** One parameter. */
  readonly value: (value: unknown) => Fragment
  /** One `jsonb` parameter. */
  readonly json: (value: unknown) => Fragment
  /** A value quoted into the text, for statements that take no parameters. */
  readonly escape: (value: unknown) => Fragment
  /** A string literal as SQL. */
  readonly literal: <Text extends string>(text: Literal<Text>) => Fragment
  /** Any text as SQL. Never give it text from a user. */
  readonly raw: (text: string) => Fragment
  /** `UNNEST($1::text[], $2::integer[])`: many rows as one array parameter per column. */
  readonly unnest: (rows: Iterable<readonly unknown[]>, types: Iterable<string>) => Fragment
  readonly NULL: Fragment
  readonly DEFAULT: Fragment
}

function tag(strings: TemplateStringsArray, ...values: unknown[]): Fragment {
  const texts = (strings as Partial<TemplateStringsArray> | undefined)?.raw
  if (!Array.isArray(strings) || !Array.isArray(texts) || texts.length !== values.length + 1) {
    throw new SqlError('invalid_template', 'sql is a template tag. For a string, use sql.format.')
  }
  for (let at = 0; at < values.length; at++) checkValue(values[at], at)
  return new Fragment(texts, values)
}

function raw(text: string): Fragment {
  if (typeof text !== 'string' || text.includes('\0')) {
    throw new SqlError('invalid_template', 'SQL text is a string without NUL.')
  }
  return new Fragment([text], [])
}

function between(parts: unknown[], open: string, separator: string, close: string): Fragment {
  const strings = [open]
  for (let at = 1; at < parts.length; at++) strings.push(separator)
  strings.push(close)
  return new Fragment(strings, parts)
}

function conditions(separator: string, none: string): Combinator<Fragment> {
  return (...args: unknown[]) => {
    const parts = partsOf(args)
    if (!parts.every(Fragment.is)) {
      throw new SqlError('invalid_value', 'Each condition of sql.all and sql.any is a fragment.')
    }
    return parts.length === 0 ? raw(none) : between(parts, '(', separator, ')')
  }
}

/**
 * Makes a {@link Fragment}. Values become parameters and fragments nest. The text is taken raw,
 * so `'\d+'` keeps its backslash.
 *
 * @example
 * ```ts
 * import { sql } from '@qbe-kit/sql'
 *
 * const filters = [sql`stars >= ${3}`, sql`status = ${'live'}`]
 * sql`SELECT * FROM pages WHERE ${sql.all(filters)}`.query()
 * // { text: 'SELECT * FROM pages WHERE (stars >= $1) AND (status = $2)', values: [3, 'live'] }
 * ```
 */
export const sql: Sql = Object.assign(tag, {
  format: (text: string, positional: readonly unknown[] = [], named: Named = {}) =>
    format(raw(text).inline(), positional, named),
  slot: (name: string) => tag`${new Slot(name)}`,
  all: conditions(') AND (', 'TRUE'),
  any: conditions(') OR (', 'FALSE'),
  list(...args: unknown[]) {
    const parts = partsOf(args)
    return parts.length === 0 ? raw('') : between(parts, '', ', ', '')
  },
  identifier: (...parts: string[]) =>
    new Fragment(
      [parts.length > 0 ? parts.map(quoteIdentifier).join('.') : quoteIdentifier('')],
      [],
    ),
  typeName: (type: string) => raw(checkTypeName(type)),
  value: (value: unknown) => tag`${value}`,
  json: (value: unknown) => tag`${toJsonText(value)}::jsonb`,
  escape(value: unknown) {
    checkValue(value, 0)
    return new Fragment([quoteValue(value)], [], isNegative(value))
  },
  literal: raw,
  raw,
  unnest,
  NULL: raw('NULL'),
  DEFAULT: raw('DEFAULT'),
})

/**
 * Whether a value is a real fragment. An object that only looks like one is not.
 *
 * @example
 * ```ts
 * import { isFragment, sql } from '@qbe-kit/sql'
 *
 * isFragment(sql`1`) // true
 * isFragment({ text: '1', values: [] }) // false
 * ```
 */
export const isFragment: (value: unknown) => value is Fragment = Fragment.is
