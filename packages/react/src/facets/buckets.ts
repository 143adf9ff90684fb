import type { Bucket, Primitive } from '@qbe-kit/core'

type Bounds = Partial<Record<'min' | 'gt' | 'max' | 'lt', Primitive>>

/** Whether a range takes in any of a bucket. Dates in ISO 8601 sort as text. */
export function overlaps(range: Bounds, bucket: Bucket, isNumeric: boolean): boolean {
  const read = (bound: Primitive): number | string => (isNumeric ? Number(bound) : String(bound))
  const isBefore = (end: Bounds, start: Bounds): boolean => {
    const [high, low] = [end.max ?? end.lt, start.min ?? start.gt]
    if (high === undefined || low === undefined) return false
    const isOpen = end.max === undefined || start.min === undefined
    return isOpen ? read(high) <= read(low) : read(high) < read(low)
  }
  return !isBefore(range, bucket) && !isBefore(bucket, range)
}

export function isSameRange(range: Bounds, bucket: Bounds): boolean {
  return (['min', 'gt', 'max', 'lt'] as const).every(
    (bound) => String(range[bound]) === String(bucket[bound]),
  )
}
