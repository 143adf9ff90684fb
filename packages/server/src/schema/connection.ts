import { toQueryable, type Database, type Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'
import { isTransactionPooled, connectBeside } from './pooler.ts'

export type PoolSource = pg.Pool | Pick<Database, 'pool'>

export interface Session {
  /** A pooler hands each transaction to any server connection, so nothing may be set or held. */
  readonly isShared: boolean
  /** Opens one more connection like it, outside the pool. */
  readonly connect: () => Promise<pg.Client>
}

/** Each that this server has. */
const SESSION_SETTINGS = sql`
  SELECT set_config(name, wanted, false)
  FROM (VALUES ('statement_timeout', '0'), ('lock_timeout', '0'), ('transaction_timeout', '0'),
    ('idle_session_timeout', '0')) AS lifted (name, wanted)
  WHERE current_setting(name, true) IS NOT NULL`
/** A statement and its locks then end with a client that is killed. */
const WATCH_CLIENT = sql`SET client_connection_check_interval = '250ms'`

const poolOf = (source: PoolSource): pg.Pool => ('pool' in source ? source.pool : source)

/** Lends one connection without time limits. It is closed afterwards, which frees its locks, and at once on `signal`. */
export async function withConnection<Result>(
  source: PoolSource,
  signal: AbortSignal | undefined,
  work: (db: Queryable, session: Session) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted()
  const client = await poolOf(source).connect()
  // A lost connection also fails the statement in hand, which is where it is reported.
  client.on('error', () => undefined)
  const close = (): void => void client.end()
  signal?.addEventListener('abort', close)
  try {
    const db = toQueryable(client, { queryTimeout: false })
    const isShared = await isTransactionPooled(poolOf(source), client)
    if (!isShared) await liftLimits(db)
    return await work(db, { isShared, connect: () => connectBeside(poolOf(source), client) })
  } finally {
    signal?.removeEventListener('abort', close)
    client.release(true)
  }
}

export async function liftLimits(db: Queryable): Promise<void> {
  await db.execute(SESSION_SETTINGS)
  // A server on Windows cannot.
  await attempt(db.execute(WATCH_CLIENT))
}

export async function inTransaction<Result>(
  db: Queryable,
  ending: 'COMMIT' | 'ROLLBACK',
  work: () => Promise<Result>,
): Promise<Result> {
  await db.execute(sql`BEGIN`)
  try {
    const result = await work()
    await db.execute(sql.literal(ending))
    return result
  } catch (error) {
    await db.execute(sql`ROLLBACK`).catch(() => undefined)
    throw error
  }
}

/** A statement that PostgreSQL refused, as against a connection that failed. */
export interface Refusal extends Error {
  readonly code: string
}

export function isRefusal(error: unknown): error is Refusal {
  const { severity, code } = (error ?? {}) as { severity?: unknown; code?: unknown }
  return severity !== undefined && typeof code === 'string' && !/^(08|57P)/.test(code)
}

/** The statement names a function, an operator or another object that is not on the path. */
export const lacksObject = ({ code }: Refusal): boolean => /^42(883|704)$/.test(code)

/** Gives a refusal as a value. Any other failure still rejects. */
export async function attempt<Result>(work: Promise<Result>): Promise<Result | Refusal> {
  try {
    return await work
  } catch (error) {
    if (isRefusal(error)) return error
    throw error
  }
}
