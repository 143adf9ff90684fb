import { openDatabase, restoreFixture } from '@qbe-kit/dev/testing'
import { expect, it } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { items } from '../testing/indexed-table.ts'

const { db, url } = await openDatabase()
await restoreFixture(url, 'applied-1.sql')

it('uses as they are the columns, functions and indexes of format 1, and knows them as its own', async () => {
  expect(await applyRegistry(db, items, { name: 'items' })).toEqual({
    changes: [],
    warnings: [],
  })
  const emptied = { ...items, fields: new Map(), ddl: () => [] }
  await applyRegistry(db, emptied, { name: 'items', prune: true })
  const { rows } = await db.pool.query(`SELECT indexname FROM pg_indexes WHERE tablename = 'items'`)
  expect(rows).toEqual([{ indexname: 'items_pkey' }])
})
