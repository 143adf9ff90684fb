import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { choose } from '../common/choose.ts'
import { readCorpus } from '../common/corpus.ts'
import { withPostgres } from '../common/postgres.ts'
import { printHead } from '../common/report.ts'
import { Sqlite } from '../common/sqlite.ts'
import { createBench, type Bench } from './bench.ts'
import { measureCost } from './cost.ts'
import { measureCrowd } from './crowd.ts'
import { measureLiveTable } from './live-table.ts'
import { measureBesideMeilisearch } from './meilisearch.ts'
import { measureCounts } from './counts.ts'
import { measureFind, measureGrowth, measureTop, measureTyping } from './find.ts'
import { measureSuggest } from './suggest.ts'
import { measureWrites } from './writes.ts'

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    rows: { type: 'string', default: '1000000' },
    /** How many times over the articles are loaded as long documents. */
    copies: { type: 'string', default: '10' },
    only: { type: 'string', multiple: true },
    /** A folder in which the loaded data stays for the next run on the same corpus. */
    keep: { type: 'string' },
    /** A built checkout of the version that `suggest` is compared with. */
    release: { type: 'string' },
  },
})
const { keep } = options
const [rows, copies] = [Number(options.rows), Number(options.copies)]
if (!options.corpus) throw new Error('--corpus is needed: JSON Lines with title and text.')
if (!Number.isInteger(rows) || rows < 10_000)
  throw new Error('--rows is a whole number of 10000 or more.')
if (!Number.isInteger(copies) || copies < 1) throw new Error('--copies is a whole number above 0.')

const MEASURES = {
  find: (bench: Bench) => measureFind(bench, 'all'),
  top: measureTop,
  typing: measureTyping,
  growth: measureGrowth,
  long: (bench: Bench) => measureFind(bench, 'long'),
  counts: measureCounts,
  suggest: (bench: Bench) => measureSuggest(bench, options.release),
  writes: measureWrites,
  meilisearch: measureBesideMeilisearch,
  crowd: measureCrowd,
  live: measureLiveTable,
  cost: measureCost,
}
const names = choose('--only', options.only, Object.keys(MEASURES) as (keyof typeof MEASURES)[])
const corpus = readCorpus(options.corpus)

const folder = keep ?? mkdtempSync(join(tmpdir(), 'qbe-kit-text-'))
mkdirSync(folder, { recursive: true })
const sqlite = new Sqlite(join(folder, 'fts5.sqlite'))
try {
  // As much memory as PostgreSQL has.
  await sqlite.query('PRAGMA cache_size = -4000000; PRAGMA synchronous = OFF')
  await withPostgres(keep && join(keep, 'postgres'), async (pool, url) => {
    const bench = createBench({ pool, url, folder, sqlite, corpus, rows, copies })
    printHead()
    for (const name of names) await MEASURES[name](bench)
  })
} finally {
  await sqlite.close()
  if (!keep) rmSync(folder, { recursive: true })
}
