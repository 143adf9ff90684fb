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

const databases = new WeakMap<pg.Pool, Database>()

/** pg's default is to wait for ever. This is well inside a search's default time limit. */
const ACQUIRE_TIMEOUT_MS = 2000

function wrap(pool: pg.Pool): Database {
  const acquireTimeoutMs = pool.options.connectionTimeoutMillis || ACQUIRE_TIMEOUT_MS
  const database = createDatabase({ pool, acquireTimeoutMs })
  databases.set(pool, database)
  return database
}

/** A pool becomes a `Database`, which limits the wait for a connection. */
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
