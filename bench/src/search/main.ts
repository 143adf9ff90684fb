import { startPostgres } from '@qbe-kit/dev'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import pg from 'pg'
import { measureBundles } from './bundle.ts'
import { measureCompose } from './compose.ts'
import { loadData } from './data.ts'
import { measureHttp } from './http.ts'
import { measureArticles, measureDeepPage, measureFind, measureGrowth } from './pages.ts'
import { printHead } from '../common/report.ts'
import { measureScreen } from './screen.ts'

const { values: options } = parseArgs({
  options: {
    rows: { type: 'string', default: '1000000' },
    corpus: { type: 'string' },
    only: { type: 'string', multiple: true },
    /** Keeps the loaded data between runs, for profiling. */
    'data-dir': { type: 'string' },
  },
})
const rows = Number(options.rows)
if (!Number.isInteger(rows) || rows < 50_000)
  throw new Error('--rows is a whole number of 50000 or more.')

const settings = {
  shared_buffers: '2GB',
  maintenance_work_mem: '512MB',
  max_wal_size: '8GB',
  fsync: 'off',
}
const server = await startPostgres({ dataDir: options['data-dir'], settings })
const pool = new pg.Pool({ connectionString: server.url })

const measures: Record<string, () => Promise<void>> = {
  find: () => measureFind(pool),
  deep: () => measureDeepPage(pool, rows),
  growth: () => measureGrowth(pool, rows),
  articles: () => measureArticles(pool, options.corpus !== undefined),
  screen: () => measureScreen(pool),
  compose: measureCompose,
  http: () => measureHttp(server.url),
  bundle: measureBundles,
}

try {
  const unknown = options.only?.find((name) => !Object.hasOwn(measures, name))
  if (unknown) throw new Error(`--only takes ${Object.keys(measures).join(', ')}; got ${unknown}.`)
  const [found] = (
    await pool.query<{ version: string; loaded: boolean }>(
      `SELECT current_setting('server_version') AS version, to_regclass('documents') IS NOT NULL AS loaded`,
    )
  ).rows
  console.log(
    `Node ${process.version}, PostgreSQL ${found?.version ?? ''}, ${cpus().length} x ${cpus()[0]?.model ?? ''}\n`,
  )
  if (!found?.loaded) {
    console.error(`Loading and indexing ${rows} documents…`)
    await loadData(pool, rows, options.corpus)
  }
  printHead()
  for (const name of options.only ?? Object.keys(measures)) await measures[name]?.()
} finally {
  await pool.end()
  await server.stop()
}
