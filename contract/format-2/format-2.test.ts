import { loadSearch } from '@qbe-kit/core'
import { openDatabase, readFixture, restoreFixture } from '@qbe-kit/dev/testing'
import { applyRegistry, createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { ROWS, shop } from './shop.ts'

const { db, url, run } = await openDatabase()
await restoreFixture(url, 'applied-2.sql')
await run(ROWS)
const search = createSearch(shop, { db, select: sql`id` })

it('uses as they are the columns, functions and indexes of format 2', async () => {
  const functions = () =>
    db.query(sql`SELECT pg_get_functiondef(oid) FROM pg_proc WHERE proname ~ '^qbe_' ORDER BY 1`)
  const before = await functions()
  expect((await applyRegistry(db, shop, { name: 'shop', prune: true })).changes).toEqual([])
  expect(await functions()).toEqual(before)
})

it.each(JSON.parse(readFixture('cursors-2.json')))(
  'still follows the cursors of $what',
  async ({ input, nextCursor, next, previousCursor, previous }) => {
    const idsAt = async (cursor) =>
      (await search.find({ ...input, cursor, limit: 4 })).hits.map(({ row }) => row.id)
    expect(await idsAt(nextCursor)).toEqual(next)
    expect(await idsAt(previousCursor)).toEqual(previous)
  },
)

it.each(JSON.parse(readFixture('urls-2.json')))(
  'still reads $query',
  async ({ query, prefix, criteria, orderBy = [], page }) => {
    const { input, refusal } = await loadSearch(search, query, { prefix })
    expect({ input, refusal }).toEqual({ input: { criteria, orderBy, page } })
  },
)
