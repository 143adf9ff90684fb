import { toQueryable, type Database, type Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'

/**
 * Lends one connection without time limits. It is closed afterwards, which frees its locks, and at
 * once on `signal`.
 */
export async function withConnection<Result>(
  source: pg.Pool | Pick<Database, 'pool'>,
  signal: AbortSignal | undefined,
  work: (db: Queryable) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted()
  const client = await ('pool' in source ? source.pool : source).connect()
  // A lost connection also fails the statement in hand, which is where it is reported.
  client.on('error', () => undefined)
  const close = (): void => void client.end()
  signal?.addEventListener('abort', close)
  try {
    const db = toQueryable(client, { queryTimeout: false })
    await db.execute(sql`SET statement_timeout = 0`)
    await db.execute(sql`SET lock_timeout = 0`)
    return await work(db)
  } finally {
    signal?.removeEventListener('abort', close)
    client.release(true)
  }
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
