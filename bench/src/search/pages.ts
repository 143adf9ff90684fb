import type { FindInput, Search } from '@qbe-kit/server'
import type pg from 'pg'
import { drizzleBuilder, kyselyBuilder, type After } from './builders.ts'
import { COMBINED, FIND_CASES, runFloor } from './floor.ts'
import { checkEqual, race } from '../common/measure.ts'
import { articles, documents, fewerDocuments, searchOn, type Row } from './registry.ts'
import { figure, ms, noteSpeedUp, report, times } from '../common/report.ts'

const BY_SCORE: FindInput = { orderBy: [['score', true]] }

const finder = (search: Search<unknown, Row>, input: FindInput) => async (): Promise<Row[]> =>
  (await search.find(input)).hits.map(({ row }) => row)

export async function measureFind(pool: pg.Pool): Promise<void> {
  const cases = Object.entries(FIND_CASES).map(([name, found]) => ({
    name,
    ...found,
    run: finder(searchOn(documents, pool), found.input),
  }))
  // A new search remembers none of the planner's estimates.
  const afresh = (): Promise<Row[]> => finder(searchOn(documents, pool), COMBINED.input)()
  cases.push({ name: 'all combined, never seen before', ...COMBINED, run: afresh })
  for (const { name, run, text, values } of cases) {
    const contenders = { ours: run, floor: () => runFloor(pool, text, values) }

    await checkEqual(name, contenders)
    await race(contenders) // lets the JavaScript compiler settle, as on a server that has been up a while
    const { ours, floor } = await race(contenders)
    report({
      measure: `\`find\`, ${name}`,
      ours: ms(ours),
      against: `floor ${ms(floor)}`,
      result: `${times(ours / floor)}, ${ours < floor ? '-' : '+'}${ms(Math.abs(ours - floor))}`,
      target: '1.5x or +1 ms',
      isMet: ours <= floor * 1.5 || ours <= floor + 1,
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
  const [after] = (
    await pool.query<After>(
      `SELECT (state ->> 'score')::int AS score, id FROM plain_documents
       ORDER BY 1 DESC NULLS LAST, 2 DESC OFFSET $1 LIMIT 1`,
      [offset - 1],
    )
  ).rows
  const contenders = {
    ours: finder(search, { ...BY_SCORE, cursor }),
    kysely: () => kysely.byScore(after),
    drizzle: () => drizzle.byScore(after),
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
  noteSpeedUp(`${measure}, by cursor`, await race(contenders))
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
    noteSpeedUp(measure, await race(contenders))
  }
}
