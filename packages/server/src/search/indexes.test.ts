import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, test } from 'vitest'
import { createSearch } from '../index.ts'
import { nodesOf } from './planner/explain.ts'
import { items, ROWS, SCHEMA, tenanted } from '../schema/testing/indexed-table.ts'

// No planner setting is changed here: each index has to win on cost.
const { db, run } = await openDatabase()
await run(SCHEMA, items.setupSql(), items.indexSql(), tenanted.indexSql(), 'ANALYZE')

async function explain({ text, values }) {
  const { rows } = await db.pool.query(`EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ${text}`, values)
  return nodesOf(rows[0]['QUERY PLAN'][0].Plan)
}

/** A page, with the plan of each statement that it took. */
async function find(qbe, input, options) {
  const statements = []
  const search = createSearch(qbe, {
    db,
    select: sql`id`,
    limits: { pageSize: ROWS, timeout: 60_000 },
    logValues: true,
    onStatement: (event) => statements.push(event),
    ...options,
  })
  const page = await search.find(input)
  expect(statements).not.toEqual([])
  return { ...page, plans: () => Promise.all(statements.map(explain)) }
}

const indexesOf = (qbe, helper) =>
  qbe.ddl().flatMap((step) => (step.helpers.includes(helper) ? (step.name ?? []) : []))
const typesIn = (nodes) => nodes.map((node) => node['Node Type'])

function expectLookup(nodes, names) {
  const lookups = nodes.filter((node) => node['Index Cond']).map((node) => node['Index Name'])
  expect(lookups).toContainEqual(expect.toBeOneOf(names))
  expect(typesIn(nodes)).not.toContain('Seq Scan')
}

/** The rows come from the index, and no more than a page of them is read. */
async function expectOrdered(page, names) {
  expect(page.hits.length).toBeGreaterThan(0)
  for (const nodes of await page.plans()) {
    expect(nodes.flatMap((node) => node['Index Name'] ?? [])).toEqual([expect.toBeOneOf(names)])
    const read = nodes.map((node) => node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0))
    expect(Math.max(...read)).toBeLessThan(22)
  }
}

const [a, b] = await db.query(sql`SELECT state ->> 'word' AS word, state ->> 'uuid' AS uuid
  FROM items WHERE small IN (4000, 4002) GROUP BY 1, 2, small ORDER BY small`)
const oneOrTwo = (first, second) => [first, [first, second]]
const compared = (first, second, [min, max] = [first, second]) => [
  ...oneOrTwo(first, second),
  { min, max },
  { gt: min, lt: max },
]
const numbers = [...compared(4000, 4002, [4000, 4004]), { min: 9995 }, { lt: 4 }]
const prices = compared(1000, 1000.5, [1000, 1001])
const days = [...compared('2010-12-14', '2010-12-18'), { min: '2027-05-12' }, { max: '2000-01-05' }]
const times = [...days, { min: '2010-12-14T01:00:00Z', lt: '2010-12-16T01:00:00Z' }]
const words = (start) =>
  compared(start + a.word, start + b.word, [start + a.word.slice(0, 4), `${start}${a.word}z`])
const tags = [...oneOrTwo(a.word, b.word), { all: ['all', a.word] }]
const starts = oneOrTwo(a.word.slice(0, 4), b.word.slice(0, 4))
const middles = oneOrTwo(a.word.slice(2, 8), b.word.slice(2, 8))
const typos = [...middles, a.word.slice(0, 4) + a.word.slice(5)]
const queries = [...oneOrTwo(a.word, b.word), `newt ${a.word} -frog`, `"newt ${a.word}"`]

const FILTERS = {
  text: words(''),
  int: numbers,
  bigint: numbers,
  numeric: prices,
  float: prices,
  boolean: [true],
  uuid: oneOrTwo(a.uuid, b.uuid),
  date: days,
  timestamp: times,
  timestamptz: times,
  nested: numbers,
  computed: compared(8000, 8008),
  inet: compared('10.0.1.2', '10.0.1.6'),
  lenient: numbers,
  lenientTime: times,
  stored: times,
  storedLenient: numbers,
  unaccent: words('e'),
  icu: compared(a.word.toUpperCase(), b.word.toUpperCase(), [a.word.slice(0, 4), `${a.word}z`]),
  smallint: numbers,
  timeColumn: times,
  match: oneOrTwo(a.word, b.word),
  matchNested: oneOrTwo(4000, 4002),
  matchEnum: ['rare'],
  jsonArray: tags,
  storedArray: tags,
  array: tags,
  selectiveArray: tags,
  prefix: starts,
  prefixIcu: oneOrTwo(a.word.slice(0, 4).toUpperCase(), b.word.slice(0, 4).toUpperCase()),
  path: oneOrTwo('/é4000', '/é4002/'),
  pathStored: oneOrTwo('/é4000', '/é4002/'),
  pathUnaccent: oneOrTwo('/e4000', '/é4002/'),
  contains: middles,
  containsIcu: middles,
  containsUnaccent: [...middles, `e${a.word}`],
  fuzzy: typos,
  fuzzyStored: typos,
  fulltext: queries,
  tsquery: [`newt & ${a.word}`, `${a.word.slice(0, 5)}:*`],
  vector: oneOrTwo(a.word, b.word),
  weighted: [...queries, `cafe ${a.word.slice(0, 5)}`],
  fulltextStored: [...queries, `cafe ${a.word}`],
  review: numbers.map((score) => ({ score })),
}

test('every helper has its filters here', () => {
  expect(Object.keys(FILTERS)).toEqual([...items.fields.keys()])
})

describe.each(Object.entries(FILTERS))('the filter %s', (name, filters) => {
  test.each(filters.map((filter) => [filter]))('%j', async (filter) => {
    const input = { criteria: { [name]: filter }, timeZone: 'Europe/Oslo' }
    const where = items.where(input.criteria, input)
    expectLookup(
      await explain(sql`SELECT * FROM items WHERE ${where}`.query()),
      indexesOf(items, name),
    )
    const page = await find(items, input)
    expect(page.hits.length).toBeGreaterThan(0)
    for (const nodes of await page.plans()) expectLookup(nodes, indexesOf(items, name))
  })
})

test('a selective helper keeps the other filters off their indexes', async () => {
  const page = await find(items, { criteria: { int: 4000, selectiveArray: [a.word, b.word] } })
  expect(page.hits).toHaveLength(3)
  const [nodes] = await page.plans()
  expect(nodes.flatMap((node) => node['Index Name'] ?? [])).toEqual(
    indexesOf(items, 'selectiveArray'),
  )
})

/** Pages forward and back at the start, in the middle, across the last value and past it. */
async function expectEveryPage(qbe, orderBy, names, { present, options }) {
  const page = (more) => find(qbe, { orderBy, ...more }, options)
  await expectOrdered(await page(), names)
  let [cursor, passed] = [null, 0]
  for (const position of [Math.floor(present / 2), present - 5, present + 30]) {
    cursor = (await page({ cursor, limit: position - passed })).nextCursor
    passed = position
    const forward = await page({ cursor })
    await expectOrdered(forward, names)
    await expectOrdered(await page({ cursor: forward.previousCursor }), names)
  }
}

const sortable = items.describe().fields.filter(({ order }) => order === 'value')

describe.each(sortable.map(({ name }) => name))('the order %s', (name) => {
  test.each(['ascending', 'descending'])('%s', async (direction) => {
    const { present } = await db.one(
      sql`SELECT count(*)::int AS present FROM items WHERE ${items.where({ [name]: { missing: false } })}`,
    )
    const orderBy = [[name, direction === 'descending']]
    await expectEveryPage(items, orderBy, indexesOf(items, name), { present })
  })
})

describe('with leading columns', () => {
  const options = { scope: () => sql`tenant = ${10}` }

  test.each(numbers.map((filter) => [filter]))('the filter %j', async (n) => {
    for (const nodes of await (await find(tenanted, { criteria: { n } }, options)).plans()) {
      expectLookup(nodes, indexesOf(tenanted, 'n'))
      expect(nodes.at(-1)['Index Cond']).toMatch(/tenant = 10.* AND .*\bn\b/)
    }
  })

  test.each([false, true])('the order, descending: %s', async (descending) => {
    const names = indexesOf(tenanted, 'n')
    await expectEveryPage(tenanted, [['n', descending]], names, { present: 800, options })
  })

  test('no order', async () => {
    await expectEveryPage(tenanted, [], [tenanted.ddl().at(-1).name], { present: 800, options })
  })
})
