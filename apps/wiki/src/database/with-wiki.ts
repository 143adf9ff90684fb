import { startPostgres } from '@qbe-kit/dev'
import { createDatabase, type Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Storage } from '../settings.ts'
import { messageOf } from '../terminal/run-command.ts'
import { prepareSchema } from './prepare-schema.ts'

/** Opens the wiki's database, brings its schema up to date, and closes it once `work` has ended. */
export async function withWiki<T>(
  storage: Storage,
  signal: AbortSignal,
  work: (db: Database, url: string) => Promise<T>,
): Promise<T> {
  const server = storage.url ? { url: storage.url, stop: undefined } : await startEmbedded(storage)
  try {
    const db = await connect(server.url, storage.url ? 'DATABASE_URL' : 'the embedded PostgreSQL')
    try {
      await prepareSchema(db, signal)
      return await work(db, server.url)
    } finally {
      await db.close({ timeoutMs: 2000 })
    }
  } finally {
    await server.stop?.()
  }
}

async function startEmbedded({ dataDir }: Storage): ReturnType<typeof startPostgres> {
  try {
    mkdirSync(dataDir, { recursive: true })
    return await startPostgres({
      dataDir: join(dataDir, 'postgres'),
      // Compiling a search's long expressions takes more time than it saves.
      settings: { jit: 'off' },
    })
  } catch (cause) {
    const remedy = 'Set WIKI_DATA_DIR to another folder, or DATABASE_URL to a server.'
    throw new Error(`Cannot keep the wiki in ${dataDir}: ${messageOf(cause)} ${remedy}`, { cause })
  }
}

async function connect(url: string, name: string): Promise<Database> {
  let db: Database | undefined
  try {
    db = createDatabase({ url, maxWaiting: 200 })
    const { encoding } = await db.one(sql`SELECT current_setting('server_encoding') AS encoding`)
    if (encoding !== 'UTF8') throw new Error(`its encoding is ${String(encoding)}, not UTF8`)
    return db
  } catch (cause) {
    await db?.close({ timeoutMs: 0 })
    throw new Error(`Cannot use ${name}: ${messageOf(cause)}`, { cause })
  }
}
