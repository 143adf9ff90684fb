import { sql, type Fragment } from '@qbe-kit/sql'
import { isTimestamp, isValueType } from '../values/coerce.ts'
import { isoDate, isoGuards, isoTimestamp } from './iso-time.ts'
import type { Requirement } from '../helpers/definition.ts'

const ISO_READERS: Partial<Record<string, (text: string) => string>> = {
  date: isoDate,
  timestamp: isoTimestamp,
  timestamptz: (text) => `timezone('UTC', ${isoTimestamp(text)})`,
}

const matches = (text: string, pattern: string): string => `${text} ~* '^ *(${pattern}) *$'`
const decimal = (text: string): string =>
  matches(text, '[+-]?([0-9]{1,255}([.][0-9]{0,255})?|[.][0-9]{1,255})(e[+-]?[0-9]{1,3})?')
const integer = (text: string, size: bigint): string[] => [
  matches(text, '[+-]?[0-9]{1,19}'),
  `${text}::numeric BETWEEN ${String(-size)} AND ${String(size - 1n)}`,
]

const GUARDS: Partial<Record<string, (text: string) => string[]>> = {
  int: (text) => integer(text, 1n << 31n),
  bigint: (text) => integer(text, 1n << 63n),
  numeric: (text) => [decimal(text)],
  float: (text) => [
    decimal(text),
    `${text}::numeric = 0 OR abs(${text}::numeric) BETWEEN 5e-324 AND 1.7976931348623157e308`,
  ],
  boolean: (text) => [matches(text, 't|true|y|yes|on|1|f|false|n|no|off|0')],
  uuid: (text) => [matches(text, '([0-9a-f]{4}-?){7}[0-9a-f]{4}')],
  date: isoGuards,
  timestamp: isoGuards,
  timestamptz: isoGuards,
}

/** For types without a guard. It is slower, since each call is a subtransaction. */
export const TRY_CAST_FUNCTION: Requirement = {
  function: 'qbe_try_cast',
  definition:
    '(value text, INOUT result anyelement) ' +
    'LANGUAGE plpgsql IMMUTABLE AS $$ BEGIN result := value; RETURN; ' +
    'EXCEPTION WHEN data_exception OR integrity_constraint_violation THEN result := NULL; END $$',
}

/** `isIso` says that dates are ISO 8601 text, and not already dates. */
export function cast(value: Fragment, type: string, isIso: boolean): Fragment {
  const read = isIso ? ISO_READERS[type] : undefined
  return read ? sql.raw(read(value.inline())) : sql`(${value}::${sql.typeName(type)})`
}

/** Null where the text does not cast. Only CASE promises an order of evaluation. */
export function lenientCast(text: Fragment, type: string): Fragment {
  const guards = isValueType(type) ? GUARDS[type]?.(text.inline()) : undefined
  if (!guards) return sql`qbe_try_cast(${text}, NULL::${sql.typeName(type)})`
  return guards.reduceRight(
    (inner, guard) => sql`(CASE WHEN ${sql.raw(guard)} THEN ${inner} END)`,
    cast(text, type, true),
  )
}

/** Text stays untyped, so that it also compares with an enum, `varchar` or `citext` column. */
export function bind(value: unknown, type: string): Fragment {
  return type === 'text' || type === 'text[]' ? sql`${value}` : sql`${value}::${sql.typeName(type)}`
}

/**
 * A value to compare with a column whose own type is only of the declared one's family. The CASE
 * gives the value that type, and the planner reduces it to the value.
 */
export function bindBeside(column: Fragment, value: unknown, type: string): Fragment {
  const isList = Array.isArray(value)
  const like = (model: Fragment, bound: Fragment): Fragment =>
    sql`CASE WHEN FALSE THEN ${isList ? sql`ARRAY[${model}]` : model} ELSE ${bound} END`
  // Between a timestamp with a zone and one without, or a date, the connection's zone would decide.
  if (isTimestamp(type)) return like(sql`${column} + interval '0'`, sql`${value}`)
  // A `real` holding 4.1 is not the 4.1 of any wider type.
  const numbers = type === 'float' || type === 'numeric' ? [value].flat().map(Number) : []
  const fitsReal = (number: number): boolean =>
    number === 0 || (Math.abs(number) > 1e-37 && Math.abs(number) < 1e38)
  const isRounded =
    numbers.every(fitsReal) && numbers.some((number) => Math.fround(number) !== number)
  const declared = (isRounded ? 'numeric' : type) + (isList ? '[]' : '')
  return isRounded ? like(column, bind(value, declared)) : bind(value, declared)
}
