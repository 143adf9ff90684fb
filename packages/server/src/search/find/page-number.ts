import { sql } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { Input } from '../call/input.ts'
import { refuseInput } from '../call/refuse-input.ts'
import type { Settings } from '../settings.ts'
import type { Segment } from './keyset.ts'

/** How many rows come before the page that was asked for by number. */
export function readOffset({ limits }: Settings, { page, cursor }: Input, limit: number): number {
  if (page === undefined || page === null) return 0
  if (typeof page !== 'number' || !Number.isSafeInteger(page) || page < 1) {
    refuseInput(['page'], 'invalid_integer', 'Expected a whole number above 0.')
  }
  if (cursor) refuseInput(['page'], 'conflicting_operators', 'Give page or cursor, not both.')
  const offset = (page - 1) * limit
  const max = Math.min(limits.offset, Number.MAX_SAFE_INTEGER)
  if (offset < max) return offset
  const message = `Pages by number reach ${max} rows deep (the offset limit). Go on with a cursor, or narrow the search.`
  return refuseInput(['page'], 'limit_exceeded', message, { limit: 'offset', max })
}

/** The size of a segment that the offset passed over whole, so it is no more than the offset. */
export async function countSkipped(call: Call, segment: Segment): Promise<number> {
  const { count } = await call.one<{ count: number }>(sql`
    SELECT count(*)::float8 AS count
    FROM ${call.settings.table} ${segment.join ?? sql``}
    WHERE ${sql.all(segment.matches ?? call.where(), ...segment.conditions)}`)
  return count
}
