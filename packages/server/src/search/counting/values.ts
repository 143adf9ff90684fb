import type { Field, Primitive } from '@qbe-kit/core'

const keepsDigits = ({ about }: Field): boolean =>
  about.type === 'bigint' || about.type === 'numeric'

const TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?(?:([+-])(\d\d):(\d\d)(?::(\d\d))?)?$/

/** The database writes a time in the connection's zone, or with none, which here means UTC. */
function inUtc(text: string, timeZone: string): string {
  const [, local, fraction = '', sign, hours, minutes, seconds = 0] = TIME.exec(text) ?? []
  if (local === undefined || (sign === undefined && timeZone === 'UTC')) return text
  const offset = sign ? (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds) : 0
  const instant = new Date(Date.parse(`${local}Z`) + offset * (sign === '-' ? 1000 : -1000))
  return `${instant.toISOString().slice(0, -'.000Z'.length)}${fraction}+00:00`
}

/** The value as a criterion for this field would give it. */
export function readValue(field: Field, json: string, timeZone: string): Primitive {
  const { about, definition } = field
  const value = JSON.parse(json) as Primitive
  if (typeof value !== 'string') return keepsDigits(field) || about.type === 'text' ? json : value
  const isTime = about.type.startsWith('timestamp') && definition.expressionType !== 'jsonb'
  return isTime ? inUtc(value, timeZone) : value
}

/** The value as the database would write it in JSON. */
export function writeValue(field: Field, value: unknown): string {
  const isDigits = keepsDigits(field) && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(String(value))
  return isDigits || typeof value === 'bigint'
    ? String(value)
    : JSON.stringify(value).replaceAll('\\u0000', '')
}
