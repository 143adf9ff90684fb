import {
  createDatabase,
  toQueryable,
  type Database,
  type Queryable,
  type QueryableSource,
} from '@qbe-kit/pg'
import type pg from 'pg'

const databases = new WeakMap<pg.Pool, Database>()

/** pg's default is to wait for ever. This is well inside a search's default time limit. */
const ACQUIRE_TIMEOUT_MS = 2000

function wrap(pool: pg.Pool): Database {
  const acquireTimeoutMs = pool.options.connectionTimeoutMillis || ACQUIRE_TIMEOUT_MS
  return createDatabase({ pool, acquireTimeoutMs })
}

/** A pool becomes a `Database`, which can also open the transaction that counting wants. */
export function open(connection: QueryableSource): Queryable<unknown> {
  if (!('totalCount' in connection)) return toQueryable(connection)
  const database = databases.get(connection) ?? wrap(connection)
  databases.set(connection, database)
  return database
}

export function isDatabase(db: Queryable<unknown>): db is Database<unknown> {
  return 'pool' in db
}
