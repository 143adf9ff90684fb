import type pg from 'pg'
import Postgrator from 'postgrator'
import { migrationsDir } from '../locations.ts'

/** Runs the migration files that are new, all or none. Processes that start together take turns. */
export async function migrate(pool: pg.Pool): Promise<void> {
  const escapedFolder = migrationsDir.replaceAll('\\', '/').replace(/[*?[\]{}()!+@]/g, '\\$&')
  const client = await pool.connect()
  // A lost connection also fails the statement in hand, which is where it is reported.
  client.on('error', () => undefined)
  try {
    await client.query(`BEGIN; SELECT pg_advisory_xact_lock(hashtext('wiki_migrations'))`)
    await new Postgrator({
      driver: 'pg',
      migrationPattern: `${escapedFolder}/*.sql`,
      newline: 'LF',
      schemaTable: 'wiki_migrations',
      execQuery: (text) => client.query(text),
    }).migrate()
    await client.query('COMMIT')
  } finally {
    // Closing the connection rolls back a migration that failed.
    client.release(true)
  }
}
