import type { FieldDescription, Primitive } from '../description.ts'
import { isNumber } from './coerce.ts'
import { parseTime, toInstant } from './time.ts'

/** Whether `low` is certainly above `high`. */
export function isReversed(
  type: FieldDescription['type'],
  low: Primitive,
  high: Primitive,
  timeZone: string,
): boolean {
  if (typeof low === 'number' && typeof high === 'number' && type !== 'any') return low > high
  if (isNumber(type)) {
    const [[a, aPower], [b, bPower]] = [exactly(low), exactly(high)]
    const power = Math.min(aPower, bPower)
    return a * 10n ** BigInt(aPower - power) > b * 10n ** BigInt(bPower - power)
  }
  // Only the database knows how a type of its own sorts.
  if (type === 'any') return false
  const [from, to] = [parseTime(low), parseTime(high)]
  if (type !== 'text' && from && to) {
    const start = toInstant(from, timeZone) - toInstant(to, timeZone, to.isDate ? 1 : 0)
    return start > 0 || (start === 0 && (to.isDate || +from.fraction > +to.fraction))
  }
  // The collation is unknown here, so both byte order and dictionary order must agree.
  return low > high && String(low).localeCompare(String(high), 'en') > 0
}

/** A decimal number as its digits and a power of ten. */
function exactly(number: Primitive): [digits: bigint, power: number] {
  const [mantissa = '', exponent = 0] = String(number).split(/e/i)
  const [whole = '', fraction = ''] = mantissa.split('.')
  return [BigInt(whole + fraction), +exponent - fraction.length]
}
