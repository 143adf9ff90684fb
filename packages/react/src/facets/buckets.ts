import type { Bucket, Primitive } from '@qbe-kit/core'

export type Bounds = Partial<Record<'min' | 'gt' | 'max' | 'lt', Primitive>>

/** Whether one range ends before the other starts. Dates in ISO 8601 sort as text. */
export function isBefore(end: Bounds, start: Bounds, isNumeric: boolean): boolean {
  const read = (bound: Primitive): number | string => (isNumeric ? Number(bound) : String(bound))
  const [high, low] = [end.max ?? end.lt, start.min ?? start.gt]
  if (high === undefined || low === undefined) return false
  const isOpen = end.max === undefined || start.min === undefined
  return isOpen ? read(high) <= read(low) : read(high) < read(low)
}

/** Whether a range takes in any of a bucket. */
export function overlaps(range: Bounds, bucket: Bucket, isNumeric: boolean): boolean {
  return !isBefore(range, bucket, isNumeric) && !isBefore(bucket, range, isNumeric)
}

export function isSameRange(range: Bounds, bucket: Bounds): boolean {
  return (['min', 'gt', 'max', 'lt'] as const).every(
    (bound) => String(range[bound]) === String(bucket[bound]),
  )
}
