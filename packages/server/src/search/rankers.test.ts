import { defineHelper, defineQbe, scalar } from '@qbe-kit/core'
import { collect, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../index.ts'
import { allPages, idsOf } from '../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE flats AS SELECT id, id * 100 AS rent, id % 2 AS agency FROM generate_series(1, 20) AS id`,
)

/** Flats up to a multiple of the least rent in scope, cheapest first, but those of 500 before all. */
const bargain = defineHelper({
  type: 'int',
  ranked: true,
  where: () => sql`FALSE`,
  order: () => sql`0`,
  ranker: {
    async prepare({ name, table, scope, pin, query }) {
      const least =
        pin?.[0] ?? (await query(sql`SELECT min(rent) FROM ${table} WHERE ${scope}`))[0].min
      return {
        where: (times) => sql`rent <= ${least * times}`,
        score: sql`${least}::float8 / rent`,
        tiers: () => [{ holds: sql`rent = 500` }],
        columns: [sql`rent - ${least}`],
        details: (rows) =>
          rows.map(([more]) => ({ snippets: { [name]: [{ text: more, match: true }] } })),
        notices: () => [{ code: 'least', message: `From ${least}`, helper: name }],
        pin: () => [least],
      }
    },
  },
})
const qbe = defineQbe({
  table: 'flats',
  key: 'id',
  helpers: { bargain, rent: scalar('rent', { type: 'int' }) },
})
const search = createSearch(qbe, { db, select: sql`id`, scope: () => sql`agency = 1` })
const criteria = { bargain: 7 }

it("gives a user's helper the condition, score, tiers, details and notices of a built-in one", async () => {
  const { page, count } = await search.screen({ criteria })
  expect(idsOf(page)).toEqual([5, 1, 3, 7])
  expect(page.hits[0]).toEqual({
    row: { id: 5 },
    score: 0.2,
    snippets: { bargain: [{ text: '400', match: true }] },
  })
  expect(page.notices).toEqual([{ code: 'least', message: 'From 100', helper: 'bargain' }])
  expect(count.count).toBe(4)
  expect(await collect(search.stream({ criteria }))).toHaveLength(4)
  expect(idsOf(await allPages(search, { criteria, limit: 1 }))).toEqual([5, 1, 3, 7])
  expect(idsOf(await search.find({ criteria: { bargain: { not: 17 } } }))).toEqual([19])
})

it('keeps what it has pinned while the rows change', async () => {
  const { nextCursor: cursor } = await search.find({ criteria, limit: 2 })
  await run(`UPDATE flats SET rent = 10 WHERE id = 19`)
  expect(idsOf(await search.find({ criteria, cursor }))).toEqual([3, 7])
  expect(idsOf(await search.find({ criteria }))).toEqual([19])
})
