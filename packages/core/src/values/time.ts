const DAY = 86_400_000
const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(\.\d{1,9})?)?(Z|[+-](?:0\d|1[0-5])(?::?[0-5]\d)?)?)?$/i

/** An ISO 8601 date or time, taken apart. */
export interface Time {
  /** The reading on the clock, to the second, as if it were UTC. */
  wall: number
  fraction: string
  offset: string | undefined
  isDate: boolean
}

export function parseTime(text: unknown): Time | undefined {
  const [, date, clock, seconds = ':00', fraction = '', offset] =
    (typeof text === 'string' && ISO.exec(text)) || []
  if (date === undefined || date < '0001') return undefined
  const wall = new Date(`${date}T${clock ?? '00:00'}${seconds}Z`)
  // Date rolls 30 February over into March.
  if (Number.isNaN(+wall) || !wall.toISOString().startsWith(date)) return undefined
  return { wall: +wall, fraction, offset, isDate: clock === undefined }
}

const zones = new Map<string, Intl.DateTimeFormat>()

/** Undefined unless the name is an IANA zone. Offsets are refused: they ignore summer time. */
export function zoneFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  if (!/^[A-Za-z][\w+/-]{0,63}$/.test(timeZone)) return undefined
  // Names ignore case, so this key keeps the cache as small as the list of zones.
  const key = timeZone.toLowerCase()
  try {
    const format =
      zones.get(key) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
    zones.set(key, format)
    return format
  } catch {
    return undefined
  }
}

function readOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /([+-])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(text) ?? []
  return (sign === '-' ? -1000 : 1000) * (+hours * 3600 + +minutes * 60 + +seconds)
}

/** How far the zone's clocks are ahead of UTC, in milliseconds. */
export function offsetAt(instant: number, timeZone: string): number {
  return timeZone === 'UTC' ? 0 : readOffset(zoneFormat(timeZone)?.format(instant) ?? '')
}

/** The first instant at which the zone's clocks read `wall`, or would have but for a gap. */
function wallToInstant(wall: number, timeZone: string): number {
  const offsets = [offsetAt(wall - DAY, timeZone), offsetAt(wall + DAY, timeZone)] as const
  return (
    wall - (offsets.find((offset) => offsetAt(wall - offset, timeZone) === offset) ?? offsets[0])
  )
}

/** Milliseconds since 1970, without the fraction. `days` moves the clock first. */
export function toInstant({ wall, offset }: Time, timeZone: string, days = 0): number {
  return offset ? wall - readOffset(offset) : wallToInstant(wall + days * DAY, timeZone)
}

/** Zones are resolved here, so the database needs no zone data and sees only UTC. */
export function toUtcText(time: Time, timeZone: string, days = 0): string {
  const iso = new Date(toInstant(time, timeZone, days)).toISOString()
  const text = `${iso.slice(0, -5).replace(/^\+0/, '')}${time.fraction}Z`
  return text.startsWith('0000') ? `0001${text.slice(4)} BC` : text
}
