import { startProxy } from '@qbe-kit/dev'
import { openDatabase } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { afterAll, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { generateRows, VOCABULARY } from './testing/plain-search.ts'
import { openSearch } from './testing/searches.ts'

const database = await openDatabase()
const ROWS = 30_000
const rows = generateRows(ROWS, VOCABULARY).map(({ title, body }, at) => {
  const words = [
    at % 5 > 0 && 'pond',
    at % 7 === 0 && 'british government',
    at % 900 === 0 && 'newt',
  ]
    .filter(Boolean)
    .join(' ')
  return {
    title: at % 23 === 0 ? `${words} ${title}` : title,
    body: `${words} ${body}`,
    team: at % 3,
  }
})
const { qbe } = await openSearch(database, rows, 'english', { stored: 'table' })
const proxy = await startProxy(database.url)
const db = createDatabase(proxy.url)
afterAll(() => db.close().then(proxy.close))
const statements = []
const search = createSearch(qbe, {
  db,
  select: sql`id`,
  onStatement: ({ text }) => statements.push(text),
})

async function roundTripsOf(work) {
  // The first time opens connections, and learns the stems of the hits' words.
  await work()
  const before = proxy.roundTrips
  await work()
  return proxy.roundTrips - before
}

it.each([
  ['newt', 4, 8],
  ['pond', 4, 8],
  ['british government', 4, 8],
  ['britsh goverment', 9, 14],
])('finds %s in %i round trips, and a whole page in %i', async (text, forHits, forPage) => {
  const criteria = { text }
  expect(await roundTripsOf(() => search.find({ criteria }))).toBeLessThanOrEqual(forHits)
  async function page() {
    const { reading: cursor } = await search.find({ criteria })
    await Promise.all([search.count({ criteria, cursor }), search.facets({ criteria, cursor })])
  }
  expect(await roundTripsOf(page)).toBeLessThanOrEqual(forPage)
})

it('counts by a reading as it does without, and passes over the reading of other text', async () => {
  const { reading: cursor, notices } = await search.find({ criteria: { text: 'nwet' } })
  expect(notices).toMatchObject([{ correction: 'newt' }])
  for (const text of ['nwet', 'government', 'newt zebra'])
    expect(await search.count({ criteria: { text }, cursor })).toEqual(
      await search.count({ criteria: { text } }),
    )
  expect((await search.count({ criteria: { text: 'nwet' }, cursor: 'damaged' })).count).toBe(34)
})

it('samples many matches by the index, and counts exactly up to the limit', async () => {
  statements.length = 0
  const { count, facets } = await search.screen({ criteria: { text: 'pond' } })
  expect(count.accuracy).toBe('estimate')
  expect(count.count % 2).toBe(0)
  expect(statements.join()).toMatch(/qbe_words @@ \(.* && \$\d+::tsquery\)\)\)/s)
  for (const [found, truth] of [
    [count.count, 24_000],
    ...facets.team.values.map((each) => [each.count, 8000]),
  ])
    expect(Math.abs(found / truth - 1)).toBeLessThan(0.1)
  expect(await search.count({ criteria: { text: 'pond', team: 1 } })).toEqual({
    count: 8000,
    accuracy: 'exact',
  })
  expect(await search.count({ criteria: { text: '-pond' } })).toEqual({
    count: 6000,
    accuracy: 'exact',
  })
})
