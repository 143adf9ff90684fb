import { startPostgres } from '@qbe-kit/dev'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { chmodSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'

/** A server for this test file. */
export async function openServer(options = {}) {
  const binDir = process.env.TEST_BIN_DIR
  const server = await startPostgres({ binDir, settings: { fsync: 'off' }, ...options })
  const db = createDatabase(server.url)
  afterAll(async () => {
    await db.close()
    await server.stop('immediate')
  })
  async function run(...statements) {
    for (const text of statements.flat()) await db.execute(sql.raw(text))
  }
  return { ...server, db, run }
}

/** A folder that the account which runs the servers can read. */
export function openFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-deployment-'))
  chmodSync(folder, 0o755)
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}
