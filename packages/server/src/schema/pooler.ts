import { toQueryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'

/** Enough that a pooler which takes its connections in turn shows itself too. */
const TRIES = 10
/** A pooler in session mode may have no server left for a second client. */
const PATIENCE_MS = 2000

/** A connection like the pool's own, which may have none to spare. */
export async function connectBeside(pool: pg.Pool, like: pg.ClientBase): Promise<pg.Client> {
  const Client = like.constructor as typeof pg.Client
  const client = new Client(pool.options)
  client.on('error', () => undefined)
  await client.connect()
  return client
}

async function backendOf(client: pg.Client | pg.PoolClient): Promise<string> {
  const db = toQueryable(client, { queryTimeout: false })
  return String((await db.one(sql`SELECT pg_backend_pid() AS pid`)).pid)
}

/** Any pooler makes up a process number. One in transaction mode also shares or swaps the real one. */
export async function isTransactionPooled(pool: pg.Pool, client: pg.PoolClient): Promise<boolean> {
  const own = await backendOf(client)
  if (own === String((client as { processID?: number }).processID)) return false
  const other = await connectBeside(pool, client).catch(() => undefined)
  const timer = setTimeout(() => void other?.end(), PATIENCE_MS)
  try {
    for (let tries = 0; tries < TRIES; tries++) {
      const others = other && (await backendOf(other).catch(() => undefined))
      if (others === own || (await backendOf(client)) !== own) return true
    }
    return false
  } finally {
    clearTimeout(timer)
    await other?.end()
  }
}
