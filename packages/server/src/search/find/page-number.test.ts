import { defineQbe, scalar } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { allPages, idsOf } from '../../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE docs AS SELECT id, nullif(id % 3, 0) AS stars FROM generate_series(1, 30) AS id`,
)
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: { stars: scalar('stars', { type: 'int', facet: 'values' }) },
})
const searchWith = (options) => createSearch(qbe, { db, select: sql`id`, ...options })
const search = searchWith()

it.each([[[]], [['stars']], [[['stars', true]]]])(
  'gives the pages that cursors give, in the order %j',
  async (orderBy) => {
    for (const limit of [4, 7, 10]) {
      const pages = await allPages(search, { orderBy, limit })
      expect(idsOf(pages)).toHaveLength(30)
      for (const [at, page] of pages.entries()) {
        expect(await search.find({ orderBy, limit, page: at + 1 })).toEqual(page)
      }
      expect(await search.find({ orderBy, limit, page: pages.length + 1 })).toMatchObject({
        hits: [],
        nextCursor: null,
      })
    }
  },
)

it('goes on by cursor beyond the offset limit', async () => {
  const shallow = searchWith({ limits: { offset: 10 } })
  const { nextCursor } = await shallow.find({ page: 2, limit: 5 })
  expect(idsOf(await shallow.find({ cursor: nextCursor, limit: 2 }))).toEqual([11, 12])
  expect((await failureOf(shallow.find({ page: 3, limit: 5 }))).issues).toMatchObject([
    { path: ['page'], code: 'limit_exceeded', params: { limit: 'offset', max: 10 } },
  ])
  expect(shallow.describe().limits.offset).toBe(10)
})

it.each([{ page: 0 }, { page: 1.5 }, { page: '2' }, { page: 1e300 }, { page: 501 }])(
  'refuses %j',
  async (input) => {
    expect((await failureOf(search.find(input))).issues).toMatchObject([{ path: ['page'] }])
  },
)

it('refuses a page together with a cursor', async () => {
  const { nextCursor: cursor } = await search.find({})
  expect((await failureOf(search.find({ page: 1, cursor }))).issues).toMatchObject([
    { path: ['page'], code: 'conflicting_operators' },
  ])
})

it.each([
  ['a pool', {}],
  ['one connection', { around: (_, work) => db.transaction(work) }],
])('gives a whole screen as the three calls would, on %s', async (_, options) => {
  const input = { criteria: { stars: 1 }, page: 2, limit: 3 }
  expect(await searchWith(options).screen({ ...input, facets: ['stars'], facetLimit: 2 })).toEqual({
    page: await search.find(input),
    count: { count: 10, accuracy: 'exact' },
    facets: await search.facets({ ...input, limit: 2 }),
  })
  expect((await failureOf(search.screen({ facets: ['nope'] }))).issues).toMatchObject([
    { path: ['facets', 0] },
  ])
})
