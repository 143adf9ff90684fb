import { parseArgs } from 'node:util'
import type pg from 'pg'
import { choose } from '../common/choose.ts'
import { hasTable, withPostgres } from '../common/postgres.ts'
import { printHead } from '../common/report.ts'
import { measureBundles } from './bundle.ts'
import { measureCompose } from './compose.ts'
import { loadData } from './data.ts'
import { measureHttp } from './http.ts'
import { measureArticles, measureDeepPage, measureFind, measureGrowth } from './pages.ts'
import { measureReferences } from './references.ts'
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

const MEASURES = {
  find: measureFind,
  deep: (pool) => measureDeepPage(pool, rows),
  growth: (pool) => measureGrowth(pool, rows),
  articles: (pool) => measureArticles(pool, options.corpus !== undefined),
  screen: measureScreen,
  references: (pool) => measureReferences(pool, rows),
  compose: measureCompose,
  http: (_, url) => measureHttp(url),
  bundle: measureBundles,
} satisfies Record<string, (pool: pg.Pool, url: string) => Promise<void>>
const names = choose('--only', options.only, Object.keys(MEASURES) as (keyof typeof MEASURES)[])

await withPostgres(options['data-dir'], async (pool, url) => {
  if (!(await hasTable(pool, 'documents'))) {
    console.error(`Loading and indexing ${rows} documents…`)
    await loadData(pool, rows, options.corpus)
  }
  printHead()
  for (const name of names) await MEASURES[name](pool, url)
})
