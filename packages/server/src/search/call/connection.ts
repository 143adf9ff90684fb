import { QbeError } from '@qbe-kit/core'
import {
  createDatabase,
  DataError,
  toQueryable,
  type Database,
  type Queryable,
  type QueryableSource,
} from '@qbe-kit/pg'
import type pg from 'pg'
import type { SearchOptions } from '../options.ts'

const databases = new WeakMap<pg.Pool, Database>()

/** pg's default is to wait for ever. This is well inside a search's default time limit. */
const ACQUIRE_TIMEOUT_MS = 2000

function wrap(pool: pg.Pool): Database {
  const acquireTimeoutMs = pool.options.connectionTimeoutMillis || ACQUIRE_TIMEOUT_MS
  const database = createDatabase({ pool, acquireTimeoutMs })
  databases.set(pool, database)
  return database
}

/** A pool becomes a `Database`, which can also open the transaction that counting wants. */
export function open(
  connection: QueryableSource,
  refusal: 'internal' | 'invalid_definition' = 'internal',
): Queryable<unknown> {
  try {
    if (!('totalCount' in Object(connection))) return toQueryable(connection)
    const pool = connection as pg.Pool
    return databases.get(pool) ?? wrap(pool)
  } catch (cause) {
    if (!(cause instanceof DataError)) throw cause
    throw new QbeError(refusal, `The search cannot use its db. ${cause.message}`, {
      cause,
    })
  }
}

/** Refuses a `db` that no call could use. A postgres.js client is a function, but picks nothing. */
export function checkDb(db: unknown): void {
  const isLookalike = typeof db === 'function' && 'unsafe' in db
  // An empty object may be a stand-in that is filled in later, or never used.
  const isGiven = typeof db === 'object' && db !== null && Object.keys(db).length > 0
  if (isLookalike || isGiven) open(db as QueryableSource, 'invalid_definition')
}

export function isDatabase(db: Queryable<unknown>): db is Database<unknown> {
  return 'pool' in db
}

/** No code of the app's stands between the search and the pool. */
export function isDirect(db: Queryable<unknown>): boolean {
  return isDatabase(db) && databases.get(db.pool) === db
}

/** Every call runs on one pool, on connections that the app neither picks nor prepares. */
export function isPooled({ db, around }: SearchOptions): boolean {
  return !around && typeof db !== 'function' && isDatabase(open(db))
}
