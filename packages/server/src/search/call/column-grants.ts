import { rows } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type { Settings } from '../settings.ts'
import type { Call, Request } from './call.ts'

// A subquery hands the app's `select` every column by `*`, which a role with grants on only some
// columns may not write. Listing those costs a round trip, so only a search that needs it does.

const INSUFFICIENT_PRIVILEGE = '42501'
const needsList = new WeakSet<Settings>()

export async function withReadableColumns(call: Call): Promise<Call> {
  const statement = sql`
    SELECT attname AS name, has_column_privilege(attrelid, attnum, 'SELECT') AS "isReadable"
    FROM pg_attribute
    WHERE attrelid = to_regclass(${call.settings.table.inline()}) AND attnum > 0 AND NOT attisdropped
    ORDER BY attnum`
  const options = { row: rows.object, registeredTypes: false, signal: call.signal }
  const all = (await call.db.query(statement, options)) as { name: string; isReadable: boolean }[]
  const readable = all.filter(({ isReadable }) => isReadable)
  if (readable.length === all.length || readable.length === 0) return call
  return call.withColumns(readable.map(({ name }) => sql.identifier(name)))
}

/** Tries again with the columns listed, if the database refuses a privilege. */
export async function retryWithColumns<Result>(
  settings: Settings,
  request: Request,
  attempt: () => Promise<Result>,
): Promise<Result> {
  request.namesColumns = needsList.has(settings)
  try {
    return await attempt()
  } catch (refusal) {
    const { code } = (refusal ?? {}) as { code?: unknown }
    if (request.namesColumns || code !== INSUFFICIENT_PRIVILEGE) throw refusal
    request.namesColumns = true
    // In the caller's own transaction no second statement can succeed, but the next call can.
    needsList.add(settings)
    return attempt().catch(() => Promise.reject(refusal as Error))
  }
}
