import { offsetAt } from './time.ts'

/** A URL typed by hand turns `+` into a space. */
export const RELATIVE_DATE: RegExp = /^(today|now)(?:([-+ ]\d{1,5})(h|d|w|mo|y))?$/i

const HOUR = 3_600_000

/**
 * What `today`, `now` or an offset from one stands for: a date for `today` and whole days from it,
 * else a time. Days, weeks, months and years go by the zone's calendar. Other text is returned as it is.
 *
 * @example
 * ```ts
 * import { resolveDate } from '@qbe-kit/core'
 *
 * resolveDate('today-1mo', 'Europe/Berlin', Date.parse('2024-03-30T23:30Z')) // '2024-02-29'
 * ```
 */
export function resolveDate(text: string, timeZone = 'UTC', now: number = Date.now()): string {
  const [, base, amount = 0, unit] = RELATIVE_DATE.exec(text.toLowerCase()) ?? []
  if (!base) return text
  const hours = unit === 'h' ? +amount * HOUR : 0
  // An hour of the clock may come twice, so these stay instants.
  if (base === 'now' && (!unit || unit === 'h')) return new Date(now + hours).toISOString()
  const wall = new Date(now + offsetAt(now, timeZone))
  const day = wall.getUTCDate()
  if (unit === 'mo' || unit === 'y') {
    // Day 0 is the last of the month before.
    wall.setUTCMonth(wall.getUTCMonth() + 1 + +amount * (unit === 'y' ? 12 : 1), 0)
    wall.setUTCDate(Math.min(day, wall.getUTCDate()))
  } else if (unit === 'h') {
    wall.setUTCHours(+amount, 0, 0, 0)
  } else {
    wall.setUTCDate(day + +amount * (unit === 'w' ? 7 : 1))
  }
  return wall.toISOString().slice(0, base === 'today' && unit !== 'h' ? 10 : -1)
}

/** The same for a helper of type `date`, which has no use for the time. */
export function resolveDay(text: string, timeZone: string, now: number): string {
  const resolved = resolveDate(text, timeZone, now)
  return resolved.endsWith('Z')
    ? resolveDate('today', timeZone, Date.parse(resolved))
    : resolved.slice(0, 10)
}
