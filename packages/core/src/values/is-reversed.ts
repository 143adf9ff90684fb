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
  if (type === 'bigint') return BigInt(low) > BigInt(high)
  if (isNumber(type)) return +low > +high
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
