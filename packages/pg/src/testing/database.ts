import { createTestDatabase } from '@qbe-kit/dev'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { createDatabase, rows, type Database, type DatabaseOptions } from '../index.ts'

/** A database for this test file. What the methods open is closed after each test. */
export function useDatabase() {
  let drop: () => Promise<void>
  const fixture = {
    url: '',
    /** For setting up and looking on. */
    admin: undefined as unknown as Database,

    open<Row = Record<string, unknown>>(options: DatabaseOptions<Row> = {}) {
      const db = createDatabase({ url: fixture.url, acquireTimeoutMs: 30_000, ...options })
      onTestFinished(() => db.close())
      return db
    },

    pool(config: pg.PoolConfig = {}) {
      const pool = new pg.Pool({ connectionString: fixture.url, ...config })
      onTestFinished(() => pool.end())
      return pool
    },

    async client(url = fixture.url) {
      const client = new pg.Client(url)
      await client.connect()
      onTestFinished(() => void client.connection.stream.destroy())
      return client.on('error', () => undefined)
    },

    /** The backends that are busy with a statement that contains this text. */
    running: (text: string) =>
      fixture.admin.query(
        sql`SELECT pid FROM pg_stat_activity WHERE datname = current_database()
            AND state = 'active' AND pid <> pg_backend_pid() AND strpos(query, ${text}) > 0`,
        { row: rows.scalar },
      ),

    async kill(pid: unknown) {
      await fixture.admin.execute(sql`SELECT pg_terminate_backend(${pid}, 30000)`)
    },

    count: (table: string) =>
      fixture.admin.one(sql`SELECT count(*)::int FROM ${sql.identifier(table)}`, {
        row: rows.scalar,
      }),
  }
  beforeAll(async () => {
    ;({ url: fixture.url, drop } = await createTestDatabase())
    fixture.admin = createDatabase({ url: fixture.url, acquireTimeoutMs: 30_000 })
  })
  afterAll(async () => {
    await fixture.admin.close()
    await drop()
  })
  return fixture
}

export const scalar = { row: rows.scalar }
export const PID = sql`SELECT pg_backend_pid()`

export const lent = ({ pool }: { pool: pg.Pool }) => pool.totalCount - pool.idleCount
