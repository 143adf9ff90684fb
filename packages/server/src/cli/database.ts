import { createDatabase, type Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { namesDatabase } from './environment.ts'
import { CliError, messageOf } from './failure.ts'

/** It never falls back to a default server: a command that changes a schema must be told which. */
export async function withDatabase<Result>(
  work: (db: Database) => Promise<Result>,
): Promise<Result> {
  if (!namesDatabase()) {
    throw new CliError(
      'connection',
      'Set DATABASE_URL, as in postgres://user@host:5432/name. It may be in .env.',
    )
  }
  let db: Database | undefined
  try {
    try {
      db = createDatabase({ max: 2, acquireTimeoutMs: 15_000 })
      await db.execute(sql`SELECT 1`)
    } catch (error) {
      const source = process.env.DATABASE_URL ? 'DATABASE_URL' : 'the PG variables'
      throw new CliError('connection', `Cannot connect with ${source}: ${messageOf(error)}`)
    }
    return await work(db)
  } finally {
    await db?.close({ timeoutMs: 1000 })
  }
}
