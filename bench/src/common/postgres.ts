import { startPostgres } from '@qbe-kit/dev'
import { cpus } from 'node:os'
import pg from 'pg'

/** Room for the data, and quick loading. The planner's settings stay at their defaults. */
const SETTINGS = {
  shared_buffers: '4GB',
  maintenance_work_mem: '512MB',
  max_wal_size: '8GB',
  fsync: 'off',
}

/** Runs the work on a server of its own, which is temporary without `dataDir`. */
export async function withPostgres(
  dataDir: string | undefined,
  work: (pool: pg.Pool, url: string) => Promise<void>,
): Promise<void> {
  const server = await startPostgres({ dataDir, settings: SETTINGS })
  const pool = new pg.Pool({ connectionString: server.url, idleTimeoutMillis: 0 })
  try {
    const { rows } = await pool.query<{ server_version: string }>('SHOW server_version')
    const processor = `${cpus().length} x ${cpus()[0]?.model ?? ''}`
    console.log(`Node ${process.version}, PostgreSQL ${rows[0]?.server_version}, ${processor}\n`)
    await work(pool, server.url)
  } finally {
    await pool.end()
    await server.stop()
  }
}

export async function hasTable(pool: pg.Pool, name: string): Promise<boolean> {
  return (await pool.query('SELECT WHERE to_regclass($1) IS NOT NULL', [name])).rowCount === 1
}
