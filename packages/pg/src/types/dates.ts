const DATE = /^\d{4,}-\d\d-\d\d/
const ZONED = /^(\d+)-(\d\d)-(\d\d) (\d\d):(\d\d):(\d\d)(\.\d+)?([+-])([\d:]+)( BC)?$/
// The calendar repeats every 400 years, which brings any year within the reach of Date.
const CYCLE = 400

/** `iso` is `-MM-DDT...`. PostgreSQL has no year 0 and reads no negative years. */
function withYear(year: number, iso: string): string {
  return `${String(year > 0 ? year : 1 - year).padStart(4, '0')}${iso}${year > 0 ? '' : ' BC'}`
}

export function loadDate(text: string): string {
  if (DATE.test(text) || text.endsWith('infinity')) return text
  throw new Error(`"${text}" is not ISO 8601. Set the server's DateStyle to ISO.`)
}

export function loadTimestamp(text: string): string {
  return loadDate(text).replace(' ', 'T')
}

export function loadTimestamptz(text: string): string {
  if (text.endsWith('+00')) return `${loadTimestamp(text.slice(0, -3))}Z`
  const parts = ZONED.exec(text)
  if (!parts) return loadDate(text)
  const [, written, month, day, hour, minute, second, fraction = '', sign, zone = '', era] = parts
  const [hours = 0, minutes = 0, seconds = 0] = zone.split(':').map(Number)
  const offset = (hours * 3600 + minutes * 60 + seconds) * (sign === '-' ? -1 : 1)
  const year = era ? 1 - Number(written) : Number(written)
  const standIn = 2000 + (year % CYCLE)
  const local = Date.UTC(standIn, Number(month) - 1, Number(day), Number(hour), Number(minute))
  const utc = new Date(local + (Number(second) - offset) * 1000)
  const rest = `${utc.toISOString().slice(4, 19)}${fraction}Z`
  return withYear(year + utc.getUTCFullYear() - standIn, rest)
}

export const loadAsUtc = (text: string): string =>
  loadTimestamp(text).replace(/(?<=\d)( BC)?$/, 'Z$1')

/** What no `Date` can hold or read, such as `infinity`, stays text. */
export function toDate(instant: string): Date | string {
  return /^\d{4}-.*Z$/.test(instant) ? new Date(instant) : instant
}

/** In UTC, so that the process's time zone plays no part. */
export function dumpDate(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new Error('The Date is invalid.')
  return withYear(date.getUTCFullYear(), date.toISOString().slice(-20))
}
