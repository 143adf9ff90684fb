import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { setTimeout as sleep } from 'node:timers/promises'
import type pg from 'pg'
import Postgrator from 'postgrator'
import { migrationsDir } from '../locations.ts'
import { pages } from '../pages.ts'

const schemaLock = sql`SELECT pg_try_advisory_lock(hashtext('wiki_schema')) AS taken`

/** Runs the migrations, then adds what the registry needs. Processes that start together take turns. */
export async function prepareSchema(db: Database, signal: AbortSignal): Promise<void> {
  const client = await db.pool.connect()
  // A lost connection also fails the statement in hand, which is where it is reported.
  client.on('error', () => undefined)
  try {
    // Waiting inside pg_advisory_lock would deadlock with the holder's CREATE INDEX CONCURRENTLY.
    while (!(await client.query<{ taken: boolean }>(schemaLock.query())).rows[0]?.taken) {
      await sleep(100, undefined, { signal })
    }
    await migrate(client)
    for (const text of [...pages.setupSql(), ...pages.indexSql()]) await client.query(text)
  } finally {
    // Closing the connection frees the lock, and rolls back a migration that failed.
    client.release(true)
  }
}

async function migrate(client: pg.PoolClient): Promise<void> {
  const folder = migrationsDir.replaceAll('\\', '/').replace(/[*?[\]{}()!+@]/g, '\\$&')
  await client.query('BEGIN')
  await new Postgrator({
    driver: 'pg',
    migrationPattern: `${folder}/*.sql`,
    newline: 'LF',
    schemaTable: 'wiki_migrations',
    execQuery: (text) => client.query(text),
  }).migrate()
  await client.query('COMMIT')
}
