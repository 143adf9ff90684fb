import { defineQbe, QbeError, reference, textSearch, type Qbe } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry, createSearch, type Search } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { readFileSync } from 'node:fs'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import pg from 'pg'
import { race } from '../common/measure.ts'
import { seeded } from '../common/random.ts'
import { figure, ms, report, reportRatio } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { COLUMNS, createTable, valuesOf } from './data.ts'
import { sentenceRows } from './rows.ts'

const ROWS = { hostile: 200, usual: 48_000 }
const LENGTH = 1000
const FIELDS = { A: 'title', D: 'body' }

/** Texts of the greatest length, in the shapes that make the most terms. */
function hostileTexts(): Record<string, () => string> {
  const random = seeded(4)
  const letter = (from: number, count: number): string =>
    String.fromCodePoint(from + random.below(count))
  const word = (): string =>
    Array.from({ length: 1 + random.below(6) }, () => letter(97, 26)).join('')
  const of = (piece: () => string) => () =>
    Array.from({ length: LENGTH }, piece).join('').slice(0, LENGTH)
  return {
    Chinese: of(() => letter(0x4e00, 3000)),
    Thai: of(() => letter(0xe01, 40)),
    words: of(() => `${word()} `),
    'accented words': of(() => `${word()}é `),
    stars: of(() => `${letter(97, 26)}* `),
    phrases: of(() => `"${word()} é" `),
    alternatives: of(() => `${word()} or `),
    exclusions: of(() => `-${word()} `),
    codes: of(() => `${word()}-${random.below(9999)} `),
  }
}

/** On Linux: the most private memory that a backend has had. */
function watchMemory(pid: number): () => number {
  let most = 0
  const read = (): number =>
    (most = Math.max(
      most,
      Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024,
    ))
  const timer = setInterval(read, 5)
  return () => (clearInterval(timer), most)
}

async function measureDearest({ pool, url }: Bench): Promise<void> {
  const worst = { block: [0, ''] as [number, string], memory: [0, ''] as [number, string] }
  for (const stored of [false, true, 'table'] as const) {
    const helpers = {
      text: textSearch(FIELDS, 'english', { stored, references: ['next'] }),
      next: reference('id', { table: ['cost', 'hostile'], key: 'id', text: 'article' }),
    }
    const qbe = defineQbe({ table: ['cost', 'hostile'], key: 'id', helpers }) as Qbe
    await applyRegistry(pool, qbe, { allowRewrite: true, prune: true })
    for (const [name, text] of Object.entries(hostileTexts())) {
      // The most texts that are not refused, and then one more.
      for (let count = 1; count <= 64; count *= 2) {
        const client = new pg.Client(url)
        await client.connect()
        const search = createSearch(qbe, {
          db: client,
          select: sql`id`,
          limits: { timeout: 60_000 },
        })
        const criteria = { text: Array.from({ length: count }, text) }
        const [delay, memory] = [
          monitorEventLoopDelay({ resolution: 2 }),
          watchMemory(Reflect.get(client, 'processID') as number),
        ]
        delay.enable()
        await client.query('SELECT pg_sleep(0.01)')
        const isRefused = await search.screen({ criteria }).then(
          () => false,
          (error: unknown) => {
            if (error instanceof QbeError && error.code === 'invalid_input') return true
            throw error
          },
        )
        await client.query('SELECT pg_sleep(0.01)')
        delay.disable()
        const found = { block: delay.max / 1e6, memory: memory() }
        for (const key of ['block', 'memory'] as const)
          if (found[key] > worst[key][0])
            worst[key] = [found[key], `${count} x ${name}, stored: ${stored}`]
        await client.end()
        if (isRefused) break
      }
    }
  }
  const [[block, blocker], [memory, hog]] = [worst.block, worst.memory]
  report({
    measure: 'The dearest request: the event loop waits',
    ours: ms(block),
    against: blocker,
    result: '',
    target: '100 ms',
    isMet: block < 100,
  })
  report({
    measure: 'The dearest request: its backend takes',
    ours: `${figure(memory)} MB`,
    against: hog,
    result: '',
    target: '150 MB',
    isMet: memory < 150,
  })
}

async function measureStates({ pool }: Bench): Promise<void> {
  const db = createDatabase(pool)
  const qbe = defineQbe({
    table: ['cost', 'usual'],
    key: 'id',
    helpers: { text: textSearch(FIELDS, 'english', { stored: 'table' }) },
  }) as Qbe
  await applyRegistry(pool, qbe, { jobs: 2 })
  await pool.query(`DO $$ BEGIN CREATE ROLE bench_reader; EXCEPTION WHEN duplicate_object THEN NULL; END $$;
    GRANT USAGE ON SCHEMA cost TO bench_reader; GRANT SELECT ON cost.usual TO bench_reader;
    ALTER TABLE cost.usual ENABLE ROW LEVEL SECURITY; CREATE POLICY most ON cost.usual USING (id % 10 > 0)`)
  const common = { db, select: sql`id`, limits: { timeout: 300_000 } }
  const open = createSearch(qbe, common)
  const finder = (search: Search, text: string) => () => search.find({ criteria: { text } })
  const searches: Record<string, Search> = {
    'by `scope`': createSearch(qbe, { ...common, scope: () => sql`id % 10 > 0` }),
    'under row-level security': createSearch(qbe, {
      ...common,
      around: (_, run) =>
        db.transaction(async (tx) => (await tx.execute(sql`SET LOCAL ROLE bench_reader`), run(tx))),
    }),
  }
  for (const [name, search] of Object.entries(searches)) {
    const { absent, present } = await race({
      absent: finder(search, 'kubernetes'),
      present: finder(search, 'volcano'),
    })
    reportRatio(`A word that no row has, ${name}`, absent, ['one that is there', present], 3)
  }
  const stars = Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => `${letter}*`).join(' ')
  const time = await race({
    stars: finder(open, stars),
    sentence: finder(open, 'why did ancient farmers build canals near desert rivers'),
  })
  reportRatio('`a* b* c* …`', time.stars, ['a sentence', time.sentence], 3)

  await pool.query(`UPDATE cost.usual SET body = body || ' ' WHERE id <= 2500`)
  const { written } = await race({ written: finder(open, 'acomodashun') }, 1000)
  await pool.query('VACUUM ANALYZE')
  const { vacuumed } = await race({ vacuumed: finder(open, 'acomodashun') }, 1000)
  reportRatio('A typo after 2,500 updates', written, ['after a vacuum', vacuumed], 2)
}

/** What the worst that a caller can type costs, and whether cost follows the table's state. */
export async function measureCost(bench: Bench): Promise<void> {
  const { pool, corpus } = bench
  await pool.query('DROP SCHEMA IF EXISTS cost, qbe_cost CASCADE; CREATE SCHEMA cost')
  for (const [table, rows] of Object.entries(ROWS)) {
    await pool.query(createTable(`cost.${table}`))
    await createDatabase(pool).copyFrom(
      ['cost', table],
      COLUMNS,
      valuesOf(sentenceRows(corpus, rows)),
    )
    await pool.query(`VACUUM ANALYZE cost.${table}`)
  }
  await measureDearest(bench)
  await measureStates(bench)
  await pool.query('DROP SCHEMA cost, qbe_cost CASCADE')
}
