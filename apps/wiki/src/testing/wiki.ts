import { createTestDatabase } from '@qbe-kit/dev'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { prepareSchema, prepareSearch } from '../database/prepare-schema.ts'
import { importPages } from '../importer/import-pages.ts'
import { findingsIn, findingsOf } from './files.ts'

/** A wiki with its schema and no pages. */
export async function createWiki() {
  const { url, drop } = await createTestDatabase()
  const db = createDatabase(url)
  await prepareSchema(db, new AbortController().signal)
  async function load(findings, options = {}) {
    const notices = []
    const onNotice = (place, message) => notices.push(`${place}: ${message}`)
    const report = await importPages(db, findings, { source: 'files', onNotice, ...options })
    await prepareSearch(db, new AbortController().signal)
    return [...notices, ...report.lines()]
  }
  return {
    url,
    db,
    load: async (content, options) => load(await findingsOf(content), options),
    loadFolder: async (files) => load(await findingsIn(files)),
    documents: async () =>
      (await db.query(sql`SELECT doc FROM wiki_pages ORDER BY id`)).map(({ doc }) => doc),
    /** How many of this database's connections meet a condition on `pg_stat_activity`. */
    connections: async (condition) =>
      db.execute(sql`
        SELECT FROM pg_stat_activity
        WHERE datname = current_database() AND pid <> pg_backend_pid() AND ${condition}`),
    async close() {
      await db.close()
      await drop()
    },
  }
}

/** Takes a lock in a transaction, and gives the function that frees it. */
export async function holdLock(db, statement) {
  const client = await db.pool.connect()
  await client.query(`BEGIN; ${statement}`)
  return () => client.query('ROLLBACK').finally(() => client.release())
}

export const waitingForLock = sql`wait_event_type = 'Lock'`

export const patiently = { timeout: 45_000, interval: 50 }
