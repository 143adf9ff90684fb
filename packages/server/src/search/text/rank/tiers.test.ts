import { defineQbe, textSearch } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { applyRegistry, createSearch } from '../../../index.ts'
import { writeCursor } from '../../find/cursor.ts'
import { generateRows, VOCABULARY } from '../testing/plain-search.ts'
import { openSearch } from '../testing/searches.ts'

const database = await openDatabase()
const { qbe, table, search } = await openSearch(
  database,
  generateRows(6000, VOCABULARY),
  'simple',
  { stored: true },
)
const another = createSearch(qbe, { db: database.db, select: sql`id` })
const [common, usual, rarer] = [VOCABULARY[4], VOCABULARY[9], VOCABULARY[200]]
const idsOf = ({ hits }) => hits.map(({ row }) => row.id)
const sorted = (ids) => ids.toSorted((a, b) => a - b)

/** Whether a first page is found through the levels. */
async function isTiered(registry, criteria) {
  const texts = []
  const onStatement = ({ text }) => texts.push(text)
  await createSearch(registry, { db: database.db, select: sql`id`, onStatement }).find({ criteria })
  return (
    /AS keys/.test(texts.join()) &&
    /IS TRUE/.test(texts.findLast((text) => text.includes('qbe_at_0')))
  )
}

/** An export scores every match. */
async function byScore(criteria) {
  const ids = []
  for await (const { id } of search.stream({ criteria })) ids.push(id)
  return ids
}

async function walk(criteria, between = async () => {}) {
  const pages = [await search.find({ criteria, limit: 170 })]
  while (pages.at(-1).nextCursor) {
    await between(pages.length)
    pages.push(await another.find({ criteria, limit: 170, cursor: pages.at(-1).nextCursor }))
  }
  return pages
}

describe.each([
  ['a word', { text: common }],
  ['two words', { text: `${common} ${usual}` }],
  ['alternatives', { text: `${common} OR ${rarer}` }],
  ['a completion', { text: rarer.slice(0, 4) }],
  ['a correction', { text: `${common.slice(0, 3)}x${common.slice(3)}` }],
  ['a relaxed query', { text: `${usual} ${rarer} qqq` }],
  ['an exclusion', { text: `${common} -${usual}` }],
  ['a filter', { text: common, team: { max: 30 } }],
])('%s', (_, criteria) => {
  it('is read in tiers, and starts as scoring every match does', async () => {
    expect(await isTiered(qbe, criteria)).toBe(true)
    const [first, best] = [
      idsOf(await search.find({ criteria, limit: 10 })),
      await byScore(criteria),
    ]
    expect(first.filter((id) => best.slice(0, 10).includes(id)).length).toBeGreaterThanOrEqual(8)
  })

  it('shows each match once, in both directions and by number', async () => {
    const pages = await walk(criteria)
    expect(pages.length).toBeGreaterThan(1)
    expect(sorted(pages.flatMap(idsOf))).toEqual(sorted(await byScore(criteria)))
    for (const [at, { previousCursor }] of pages.entries()) {
      if (at === 0 || at > 3) continue
      const before = await another.find({ criteria, limit: 170, cursor: previousCursor })
      expect(idsOf(before)).toEqual(idsOf(pages[at - 1]))
      expect(idsOf(await search.find({ criteria, limit: 170, page: at + 1 }))).toEqual(
        idsOf(pages[at]),
      )
    }
  })
})

it('leads with the titles that start with a first letter, and then shows every other match', async () => {
  const criteria = { text: 'z' }
  expect(await isTiered(qbe, criteria)).toBe(true)
  const { hits } = await search.find({ criteria, limit: 10 })
  expect(hits.map(({ highlights }) => highlights.text[0].text[0])).toEqual([...'zzzzzzzzzz'])
  expect(sorted((await walk(criteria)).flatMap(idsOf))).toEqual(sorted(await byScore(criteria)))
})

it('scores only some of a crowd at one level, and still shows each row once', async () => {
  const same = Array.from({ length: 1300 }, () => ({ title: 'newt pond' }))
  const crowd = await openSearch(
    database,
    [...same, { title: 'Newt' }, ...generateRows(700, VOCABULARY)],
    'simple',
    { stored: true },
  )
  const input = { criteria: { text: 'newt' }, limit: 200 }
  const pages = [await crowd.search.find(input)]
  while (pages.at(-1).nextCursor)
    pages.push(await crowd.search.find({ ...input, cursor: pages.at(-1).nextCursor }))
  expect(idsOf(pages[0]).slice(0, 2)).toEqual([1301, 1000])
  expect(sorted(pages.flatMap(idsOf))).toEqual(Array.from({ length: 1301 }, (_, at) => at + 1))
  expect(await crowd.search.find({ ...input, cursor: pages[6].previousCursor })).toEqual(pages[5])
})

it('reads partitions in tiers too', async () => {
  const parted = defineQbe({
    table: 'parted',
    key: 'id',
    document: 'state',
    helpers: { text: textSearch({ A: 'title', D: 'body' }, 'simple', { stored: true }) },
  })
  await database.run(
    'CREATE TABLE parted (id int PRIMARY KEY, state jsonb) PARTITION BY HASH (id)',
    [0, 1].map(
      (at) =>
        `CREATE TABLE parted_${at} PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER ${at})`,
    ),
    `INSERT INTO parted SELECT id, state FROM ${table}`,
  )
  await applyRegistry(database.db, parted, { allowRewrite: true })
  const inParts = createSearch(parted, { db: database.db, select: sql`id` })
  const criteria = { text: common }
  expect(await isTiered(parted, criteria)).toBe(true)
  expect(idsOf(await inParts.find({ criteria }))).toEqual(idsOf(await search.find({ criteria })))
})

it.each([
  ['corrections', 1, [['newt', "x' | y"]]],
  ['relaxing', 2, 'always'],
  ['IDFs', 3, [-1, 'NaN']],
  ['thresholds', 4, Array(9).fill(1)],
  ['last key', 5, 'not a number'],
])('refuses a cursor with a good checksum and bad %s', async (_, place, damaged) => {
  const criteria = { text: common }
  const { nextCursor } = await search.find({ criteria })
  const [
    tag,
    side,
    position,
    ,
    ,
    {
      text: [pin],
    },
  ] = JSON.parse(Buffer.from(nextCursor.slice(0, -6), 'base64url'))
  const page = (pinned) =>
    search.find({ criteria, cursor: writeCursor(tag, { side, position, pins: [pinned], tier: 1 }) })
  expect((await page(pin)).hits).not.toEqual([])
  expect((await failureOf(page(pin.with(place, damaged)))).issues).toMatchObject([
    { code: 'invalid_cursor' },
  ])
})

it('keeps its order while the statistics change, and without the index', async () => {
  const criteria = { text: `${common} OR ${rarer}` }
  const expected = (await walk(criteria)).flatMap(idsOf)
  const [index] = qbe
    .ddl()
    .filter(({ kind, helpers }) => kind === 'index' && helpers.includes('text'))
  const pages = await walk(criteria, async (read) => {
    if (read === 2) await database.run(`DROP INDEX ${index.name}`)
    if (read !== 1) return
    await database.run(
      `INSERT INTO ${table} SELECT id, '{"body": "${rarer}"}' FROM generate_series(10001, 13000) AS id`,
      `ANALYZE ${table}`,
    )
  })
  expect(pages.flatMap(idsOf).filter((id) => id < 10_000)).toEqual(expected)
})
