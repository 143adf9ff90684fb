import { randomBytes } from 'node:crypto'
import pg from 'pg'

/** A database that one test file has to itself. */
export interface TestDatabase {
  url: string
  /** Drops the database, closing any connection still open to it. */
  drop: () => Promise<void>
}

/**
 * Creates an empty UTF-8 database on the server named by `TEST_DATABASE_URL`, which Vitest's global
 * setup provides.
 *
 * @example
 * const { url, drop } = await createTestDatabase()
 * afterAll(drop)
 */
export async function createTestDatabase(
  serverUrl = process.env.TEST_DATABASE_URL,
): Promise<TestDatabase> {
  if (!serverUrl) throw new Error('No test server: run under Vitest, or set TEST_DATABASE_URL.')
  const name = `qbe_test_${randomBytes(8).toString('hex')}`
  await execute(serverUrl, `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`)
  const url = new URL(serverUrl)
  url.pathname = `/${name}`
  return { url: url.href, drop: () => drop(serverUrl, name) }
}

async function drop(serverUrl: string, name: string): Promise<void> {
  // `pool.end()` resolves before its sockets close, and a backend that is forced out meanwhile
  // raises an unhandled error in the pool. A plain DROP waits up to five seconds for them.
  await execute(serverUrl, `DROP DATABASE IF EXISTS ${name}`).catch(() =>
    execute(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`),
  )
}

async function execute(url: string, statement: string): Promise<void> {
  const client = new pg.Client(url)
  await client.connect()
  try {
    await client.query(statement)
  } finally {
    await client.end()
  }
}
