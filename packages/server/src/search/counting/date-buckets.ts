import { MAX_BUCKETS, roundSteps, type Scale } from './buckets.ts'

const DAY = 86_400_000
const MAX_DAYS = 33
const MAX_MONTHS = 26
const [FIRST_DAY, LAST_DAY] = [Date.parse('0001-01-01'), Date.parse('9999-12-30')]

const held = (time: number): number => Math.min(Math.max(time, FIRST_DAY), LAST_DAY + DAY)
const toDate = (time: number): string => new Date(held(time)).toISOString().slice(0, 10)

/** Whole days, months or years, in milliseconds. */
export const DATE_SCALE: Scale = {
  evenEdges(lowest, highest) {
    // Both ends get a day to spare, since the zone's day may differ.
    const low = new Date(held(Number(lowest) - DAY))
    const high = new Date(held(Number(highest) + DAY))
    const edges = (+high - +low) / DAY < MAX_DAYS ? dayEdges(+low, +high) : monthEdges(low, high)
    return edges.map(BigInt)
  },
  write: (edge) => toDate(Number(edge)),
  range: (start, end) => ({ min: toDate(Number(start)), max: toDate(Number(end) - DAY) }),
}

function dayEdges(low: number, high: number): number[] {
  const first = Math.floor(low / DAY)
  return Array.from({ length: Math.floor(high / DAY) - first + 2 }, (_, at) => (first + at) * DAY)
}

function monthEdges(low: Date, high: Date): number[] {
  const [from, to] = [low, high].map((date) => date.getUTCFullYear() * 12 + date.getUTCMonth()) as [
    number,
    number,
  ]
  const count = (months: number): number => Math.floor(to / months) - Math.floor(from / months) + 1
  const years = roundSteps()
  let step = 1
  while (count(step) > (step === 1 ? MAX_MONTHS : MAX_BUCKETS))
    step = Number(years.next().value) * 12
  const first = Math.floor(from / step) * step
  return Array.from({ length: count(step) + 1 }, (_, at) =>
    new Date(0).setUTCFullYear(0, first + at * step, 1),
  )
}
