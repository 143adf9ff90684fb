import type { CountResult, FindResult } from '@qbe-kit/core'
import type { Place } from '../url/use-url-state.ts'

/** The server's default for `limits.offset`. */
const NUMBERED_ROWS = 10_000

/** Where the hits on show stand among all of them, as far as that is known, and the ways on. */
export interface Paging {
  /** Undefined after a link that has a cursor alone. */
  readonly page: number | undefined
  readonly pageSize: number | undefined
  /** How many pages a number can reach. */
  readonly pageCount: number | undefined
  readonly next: Place | undefined
  readonly previous: Place | undefined
  readonly more: Place | undefined
}

export const numbered = (page: number): Place => (page > 1 ? { page } : {})

export function pagingOf(
  place: Place,
  found: FindResult | undefined,
  count: CountResult | undefined,
  { limit, offset = NUMBERED_ROWS }: { limit?: number; offset?: number },
): Paging {
  const page = place.page ?? (place.cursor ? undefined : 1)
  const { hits = [], nextCursor, previousCursor } = found ?? {}
  const shown = 1 + (place.more ?? 0)
  // A page that has another after it is full. So are all those before the last.
  const before = count?.accuracy === 'exact' && page ? (count.count - hits.length) / (page - 1) : 0
  const size = nextCursor ? hits.length / shown : (limit ?? before)
  const pageSize = Number.isInteger(size) && size > 0 ? size : undefined
  const pageCount = count && pageSize && Math.ceil(Math.min(count.count, offset) / pageSize)
  const previous = page === 2 ? {} : { cursor: previousCursor ?? '', page: page && page - 1 }
  return {
    page,
    pageSize,
    pageCount: page === 1 && found && !nextCursor && !place.more ? 1 : pageCount,
    next: nextCursor ? { cursor: nextCursor, page: page && page + shown } : undefined,
    previous: previousCursor ? previous : undefined,
    more: nextCursor ? { ...place, more: shown } : undefined,
  }
}

/** The first, the last and those near the current one. A gap is undefined. */
export function pageNumbers(
  page: number,
  last: number,
  isLastKnown: boolean,
): (number | undefined)[] {
  const from = Math.max(1, Math.min(page - 2, last - 4))
  const near = Array.from({ length: 5 }, (_, at) => from + at).filter((one) => one <= last)
  const numbers = [...new Set([1, ...near, page, isLastKnown ? last : 1])].sort((a, b) => a - b)
  return numbers.flatMap((one, at) => {
    const skipped = one - (numbers[at - 1] ?? 0) - 1
    return skipped === 0 ? [one] : [skipped === 1 ? one - 1 : undefined, one]
  })
}
