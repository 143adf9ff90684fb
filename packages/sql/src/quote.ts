import { SqlError } from './error.ts'

const UNSTORABLE = /[\0\p{Surrogate}]/u
const MAX_NAME_BYTES = 63

export function quoteIdentifier(name: string): string {
  if (typeof name !== 'string' || name === '' || UNSTORABLE.test(name)) {
    const message = `An identifier is non-empty text without NUL; got ${JSON.stringify(name)}.`
    throw new SqlError('invalid_identifier', message)
  }
  // PostgreSQL would cut it silently, and two long names could become one.
  if (name.length * 3 > MAX_NAME_BYTES && new TextEncoder().encode(name).length > MAX_NAME_BYTES) {
    throw new SqlError('invalid_identifier', `The name "${name}" is longer than 63 bytes.`)
  }
  return `"${name.replaceAll('"', '""')}"`
}

function quoteText(text: string): string {
  if (UNSTORABLE.test(text)) {
    throw new SqlError('invalid_value', 'PostgreSQL text cannot hold NUL or half a surrogate pair.')
  }
  const quoted = `'${text.replaceAll("'", "''")}'`
  // E'' reads the same whatever standard_conforming_strings is.
  return text.includes('\\') ? ` E${quoted.replaceAll('\\', '\\\\')}` : quoted
}

/** The text that node-postgres would send for this value as a parameter. */
function parameterText(value: unknown): string {
  if (Array.isArray(value)) return `{${value.map(elementText).join(',')}}`
  if (value instanceof Uint8Array) {
    return `\\x${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}`
  }
  if (value instanceof Date && !Number.isNaN(+value)) return value.toISOString()
  if (/^(string|number|bigint|boolean)$/.test(typeof value)) return String(value)
  if (typeof value === 'object' && !(value instanceof Date)) return JSON.stringify(value)
  throw new SqlError('invalid_value', 'An invalid date, undefined or a symbol has no SQL form.')
}

function elementText(element: unknown): string {
  if (element === null) return 'NULL'
  const text = parameterText(element)
  return Array.isArray(element) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`
}

export function isNegative(value: unknown): boolean {
  return (typeof value === 'number' || typeof value === 'bigint') && value < 0
}

/** Quotes a value as SQL with a type of its own, where JavaScript gives it one. */
export function quoteValue(value: unknown): string {
  if (value === null) return 'NULL'
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE'
  if (typeof value === 'number' && !Number.isFinite(value)) return `'${value}'::float8`
  if (typeof value === 'number' || typeof value === 'bigint') {
    // The space keeps `1-${-1}` from becoming a comment. Parentheses would break SET.
    return `${isNegative(value) ? ' ' : ''}${String(value)}`
  }
  if (Array.isArray(value) && value.length > 0) return `ARRAY[${value.map(quoteValue).join(', ')}]`
  const quoted = quoteText(parameterText(value))
  if (value instanceof Date) return `${quoted}::timestamptz`
  return value instanceof Uint8Array ? `${quoted}::bytea` : quoted
}

/** Quotes a parameter. Text stays untyped, so it takes its type from its place as `$1` would. */
export function quoteParameter(value: unknown): string {
  const untyped = Array.isArray(value)
    ? value.flat(Infinity).some((element) => !/^(number|bigint|boolean)$/.test(typeof element))
    : value instanceof Date
  return untyped ? quoteText(parameterText(value)) : quoteValue(value)
}
