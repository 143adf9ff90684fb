import type { FindInput, Search } from '@qbe-kit/server'
import type pg from 'pg'
import { drizzleBuilder, kyselyBuilder } from './builders.ts'
import { COMBINED, FIND_CASES, runFloor } from './floor.ts'
import { checkEqual, race } from '../common/measure.ts'
import {
  articles,
  documents,
  fewerDocuments,
  searchOn,
  steeredDocuments,
  type Row,
} from './registry.ts'
import { figure, ms, report, reportSpeedUp, times } from '../common/report.ts'

const BY_SCORE: FindInput = { orderBy: [['score', true]] }

const finder = (search: Search<unknown, Row>, input: FindInput) => async (): Promise<Row[]> =>
  (await search.find(input)).hits.map(({ row }) => row)

export async function measureFind(pool: pg.Pool): Promise<void> {
  const cases = [
    ...Object.entries(FIND_CASES).map(([name, found]) => ({ name, qbe: documents, ...found })),
    { name: 'all combined, `selective` text', qbe: steeredDocuments, ...COMBINED },
  ]
  for (const { name, qbe, input, text, values } of cases) {
    const contenders = {
      ours: finder(searchOn(qbe, pool), input),
      floor: () => runFloor(pool, text, values),
    }
    await checkEqual(name, contenders)
    await race(contenders) // lets the JavaScript compiler settle, as on a server that has been up a while
    const { ours, floor } = await race(contenders)
    report({
      measure: `\`find\`, ${name}`,
      ours: ms(ours),
      against: `floor ${ms(floor)}`,
      result: `${times(ours / floor)}, ${ours < floor ? '-' : '+'}${ms(Math.abs(ours - floor))}`,
      target: '1.25x or +0.3 ms',
      isMet: ours <= floor * 1.25 || ours <= floor + 0.3,
    })
  }
}

export async function measureDeepPage(pool: pg.Pool, rows: number): Promise<void> {
  const search = searchOn(documents, pool, { pageSize: 10_000 })
  const offset = Math.floor(rows / 2)
  let cursor: string | null = null
  for (let passed = 0; passed < offset; passed += 10_000) {
    cursor = (await search.find({ ...BY_SCORE, cursor, limit: Math.min(10_000, offset - passed) }))
      .nextCursor
  }
  const [kysely, drizzle] = [kyselyBuilder(pool), drizzleBuilder(pool)]
  const contenders = {
    ours: finder(search, { ...BY_SCORE, cursor }),
    kysely: () => kysely.byScore(offset),
    drizzle: () => drizzle.byScore(offset),
  }
  const measure = `Page at row ${figure(offset)}`
  await checkEqual(measure, contenders)
  const { deep, first } = await race({ deep: contenders.ours, first: finder(search, BY_SCORE) })
  report({
    measure,
    ours: ms(deep),
    against: `page 1 ${ms(first)}`,
    result: times(deep / first),
    target: '2x',
    isMet: deep <= first * 2,
  })
  reportSpeedUp(measure, await race(contenders), 100)
}

export async function measureGrowth(pool: pg.Pool, rows: number): Promise<void> {
  const { many, few } = await race({
    many: finder(searchOn(documents, pool), BY_SCORE),
    few: finder(searchOn(fewerDocuments, pool), BY_SCORE),
  })
  report({
    measure: `First ordered page of ${figure(rows)} rows`,
    ours: ms(many),
    against: `${figure(rows / 10)} rows ${ms(few)}`,
    result: times(many / few),
    target: '2x',
    isMet: many <= few * 2,
  })
}

export async function measureArticles(pool: pg.Pool, isReal: boolean): Promise<void> {
  const search = searchOn(articles, pool)
  const [kysely, drizzle] = [kyselyBuilder(pool), drizzleBuilder(pool)]
  const withoutSnippet = (rows: Row[]): Row[] => rows.map(({ id, title }) => ({ id, title }))
  for (const text of isReal ? ['volcano', 'roman empire', 'river'] : ['w9000', 'w1500']) {
    const contenders = {
      ours: finder(search, { criteria: { text } }),
      kysely: async () => withoutSnippet(await kysely.rankedArticles(text)),
      drizzle: async () => withoutSnippet(await drizzle.rankedArticles(text)),
    }
    const { count } = await search.count({ criteria: { text } })
    const measure = `Ranked with snippets, "${text}" (${count} ${isReal ? 'real' : 'generated'} articles)`
    await checkEqual(measure, contenders)
    reportSpeedUp(measure, await race(contenders), 20)
  }
}
