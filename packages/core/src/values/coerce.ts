import type { FieldDescription, Primitive, ValueType } from '../description.ts'
import { cleanToken } from './clean-text.ts'
import { expected, Refusal } from './refusal.ts'
import { RELATIVE_DATE, resolveDate } from './relative-date.ts'
import { parseTime } from './time.ts'

type Coercer = (value: unknown) => Primitive | Refusal

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i

function token(value: unknown): string {
  if (typeof value === 'string') return cleanToken(value)
  return typeof value === 'number' || typeof value === 'bigint' ? String(value) : ''
}

function integer(bits: bigint, present: (value: bigint) => Primitive): Coercer {
  const size = 1n << (bits - 1n)
  const bounds = { min: String(-size), max: String(size - 1n) }
  const range = `a whole number from ${bounds.min} to ${bounds.max}`
  return (value) => {
    const digits = Number.isInteger(value)
      ? (value as number)
      : /^[+-]?\d+(?=(\.0*)?$)/.exec(token(value))?.[0]
    if (digits === undefined) return expected('invalid_integer', 'a whole number', value)
    const whole = BigInt(digits)
    if (whole < -size || whole >= size) return expected('out_of_range', range, value, bounds)
    if (typeof value === 'number' && !Number.isSafeInteger(value)) {
      return expected('invalid_integer', 'so large a number as text, to keep every digit', value)
    }
    return present(whole)
  }
}

const numeric: Coercer = (value) =>
  DECIMAL.test(token(value)) ? token(value) : expected('invalid_number', 'a number', value)

/** In its one spelling, if it is a relative date within the calendar. */
function relative(value: unknown): string | undefined {
  const text = token(value).toLowerCase().replace(' ', '+')
  return RELATIVE_DATE.test(text) && parseTime(resolveDate(text)) ? text : undefined
}

const timestamp: Coercer = (value) => {
  const text = value instanceof Date ? token(value.toJSON()) : token(value)
  const example = 'a real date or time such as 2024-10-28, 2024-10-28T09:30:00Z or today-7d'
  return parseTime(text) ? text : (relative(value) ?? expected('invalid_date', example, value))
}

const COERCERS: Record<ValueType | 'any', Coercer> = {
  any: (value) =>
    typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
      ? (value as Primitive)
      : expected('invalid_type', 'text, a number, true or false', value),
  text: (value) => (typeof value === 'string' ? value : expected('invalid_type', 'text', value)),
  int: integer(32n, Number),
  bigint: integer(64n, String),
  numeric,
  float(value) {
    const text = numeric(value)
    if (text instanceof Refusal) return text
    const bounds = { min: -Number.MAX_VALUE, max: Number.MAX_VALUE }
    return Number.isFinite(+text)
      ? +text
      : expected('out_of_range', 'a smaller number', value, bounds)
  },
  boolean(value) {
    const text = typeof value === 'boolean' ? String(value) : token(value).toLowerCase()
    if (text === 'true' || text === 'false') return text === 'true'
    return expected('invalid_boolean', 'true or false', value)
  },
  date: (value) =>
    parseTime(token(value))?.isDate
      ? token(value)
      : (relative(value) ??
        expected('invalid_date', 'a real date such as 2024-10-28 or today-7d', value)),
  timestamp,
  timestamptz: timestamp,
  uuid: (value) =>
    /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(token(value))
      ? token(value).toLowerCase()
      : expected('invalid_uuid', 'a UUID', value),
}

export const VALUE_TYPES: readonly string[] = Object.keys(COERCERS).filter((type) => type !== 'any')

export const isValueType = (type: string): type is ValueType => VALUE_TYPES.includes(type)

export const isTimestamp = (type: string | undefined): boolean =>
  type === 'timestamp' || type === 'timestamptz'

export const isNumber = (type: string | undefined): boolean =>
  type === 'int' || type === 'bigint' || type === 'numeric' || type === 'float'

/** Reads a value by the field's declared type, never by guessing. */
export function coerce(
  { type, options, takesNumbers }: FieldDescription,
  raw: unknown,
): Primitive | Refusal {
  const value = COERCERS[type](takesNumbers && Number.isSafeInteger(raw) ? String(raw) : raw)
  if (!options || value instanceof Refusal) return value
  const spelling = (candidate: Primitive): string => cleanToken(String(candidate))
  const option =
    options.find((choice) => choice.value === value) ??
    options.find((choice) => spelling(choice.value) === spelling(value))
  if (option) return option.value
  const choices = options.map((choice) => choice.value).join(', ')
  return expected('invalid_option', `one of ${choices}`, raw, { choices })
}
