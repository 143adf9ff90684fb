import type { Search } from '@qbe-kit/server'
import { unindexedText } from '../common/helpers.ts'
import { geometricMean, median, race, type Contender } from '../common/measure.ts'
import { figure, ms, note, report, times } from '../common/report.ts'
import { quote } from '../common/sqlite.ts'
import type { Bench } from './bench.ts'
import { registryOn, searchOn } from './data.ts'
import { COMMON_WORD, QUERIES, TYPED } from './queries.ts'

const TOP = 10
const KEYSTROKE_ROUNDS = 3

/** A first page, with its snippets. */
const finder = (search: Search<unknown, { id: number }>, text: string) => async () =>
  (await search.find({ criteria: { text } })).hits

/** Ordering by `rank` is what lets FTS5 make snippets for the page's rows alone. */
const fts5Finder = ({ sqlite }: Bench, table: string, query: string): Contender<unknown[]> => {
  const statement = `SELECT rowid, title, snippet(${table}, 1, '[', ']', '…', 30) AS snippet
    FROM ${table} WHERE ${table} MATCH ${quote(query)} ORDER BY rank LIMIT 20`
  return () => sqlite.query(statement)
}

export async function measureFind(bench: Bench, size: 'all' | 'long'): Promise<void> {
  const [table, peer] = [await bench.inPostgres(size), await bench.inSqlite(size)]
  const search = searchOn(registryOn(table), bench.pool)
  const [label, target] = size === 'long' ? ['Long documents', 1] : ['`find`', 3]
  const results: Record<'ours' | 'fts5', number>[] = []
  for (const [text, query] of QUERIES) {
    const contenders = { ours: finder(search, text), fts5: fts5Finder(bench, peer, query) }
    for (const [name, run] of Object.entries(contenders)) {
      if ((await run()).length === 0) throw new Error(`${name} found nothing for "${text}".`)
    }
    const { ours, fts5 } = await race(contenders)
    results.push({ ours, fts5 })
    const { count } = await search.count({ criteria: { text } })
    note({
      measure: `${label}, "${text}" (${count.toLocaleString('en')} matches)`,
      ours: ms(ours),
      against: `FTS5 ${ms(fts5)}`,
      result: `${times(fts5 / ours)} as fast`,
    })
  }
  const ours = geometricMean(results.map((time) => time.ours))
  const fts5 = geometricMean(results.map((time) => time.fts5))
  report({
    measure: `${label}, geometric mean`,
    ours: ms(ours),
    against: `FTS5 ${ms(fts5)}`,
    result: `${times(fts5 / ours)} as fast`,
    target: `${target}x`,
    isMet: fts5 / ours >= target,
  })
}

export async function measureTop(bench: Bench): Promise<void> {
  const table = await bench.inPostgres('all')
  const quick = searchOn(registryOn(table), bench.pool)
  const thorough = searchOn(registryOn(table, unindexedText), bench.pool)
  let [agreed, wanted] = [0, 0]
  for (const [text] of QUERIES) {
    const topOf = async (search: typeof quick): Promise<number[]> =>
      (await finder(search, text)()).slice(0, TOP).map(({ row }) => row.id)
    const [found, best] = [await topOf(quick), await topOf(thorough)]
    agreed += found.filter((id) => best.includes(id)).length
    wanted += best.length
  }
  report({
    measure: 'Its top 10 that scoring every match also gives',
    ours: String(agreed),
    against: `of ${wanted}`,
    result: `${figure((agreed / wanted) * 100)}%`,
    target: '95%',
    isMet: agreed / wanted >= 0.95,
  })
}

export async function measureTyping(bench: Bench): Promise<void> {
  const [table, peer] = [await bench.inPostgres('all'), await bench.inSqlite('all')]
  const search = searchOn(registryOn(table), bench.pool)
  const keystrokes = TYPED.flatMap((text) => Array.from(text, (_, at) => text.slice(0, at + 1)))
  const timed = [...new Set(keystrokes)].map((text) => ({ text, samples: [] as number[] }))
  for (let round = 0; round < KEYSTROKE_ROUNDS; round++) {
    for (const { text, samples } of timed) {
      const start = performance.now()
      await finder(search, text)()
      samples.push(performance.now() - start)
    }
  }
  timed.sort((a, b) => median(b.samples) - median(a.samples))
  const slowest = timed.slice(0, 5).map(({ text, samples }) => `"${text}" ${ms(median(samples))}`)
  const typical = median(timed.map(({ samples }) => median(samples)))
  note({
    measure: `${timed.length} keystrokes`,
    ours: `median ${ms(typical)}`,
    against: '',
    result: slowest.join(', '),
  })
  const text = timed[0]?.text ?? ''
  const { ours, fts5 } = await race({
    ours: finder(search, text),
    fts5: fts5Finder(bench, peer, COMMON_WORD),
  })
  report({
    measure: `The slowest keystroke, "${text}"`,
    ours: ms(ours),
    against: `FTS5 on "${COMMON_WORD}" ${ms(fts5)}`,
    result: times(ours / fts5),
    target: '1x',
    isMet: ours <= fts5,
  })
}

export async function measureGrowth(bench: Bench): Promise<void> {
  const on = async (size: 'all' | 'tenth'): Promise<Contender<unknown>> =>
    finder(searchOn(registryOn(await bench.inPostgres(size)), bench.pool), COMMON_WORD)
  const { many, few } = await race({ many: await on('all'), few: await on('tenth') })
  report({
    measure: `"${COMMON_WORD}" in ${figure(bench.rows)} rows`,
    ours: ms(many),
    against: `${figure(bench.rows / 10)} rows ${ms(few)}`,
    result: times(many / few),
    target: '3x',
    isMet: many <= few * 3,
  })
}
