import { openDatabase } from '@qbe-kit/dev/testing'
import { applyRegistry } from '@qbe-kit/server'
import { readFileSync } from 'node:fs'
import pg from 'pg'
import { expect, it } from 'vitest'
import { prepareSchema } from '../apps/wiki/src/database/prepare-schema.ts'
import { appRouter } from '../apps/wiki/src/server/router.ts'
import { items } from '../packages/server/src/schema/testing/indexed-table.ts'
import { cursor } from './fixtures/cursor-1.json'

async function restore(name) {
  const { db, url } = await openDatabase()
  // A connection of its own, since a dump changes its session's settings.
  const client = new pg.Client(url)
  await client.connect()
  await client.query(readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8'))
  await client.end()
  return db
}
const [wiki, applied] = [await restore('wiki-1.sql'), await restore('applied-1.sql')]

it("opens the demo's database of format 1 whole, and a cursor into it", async () => {
  await prepareSchema(wiki, new AbortController().signal)
  const api = appRouter.createCaller({ db: wiki })
  expect(await api.article({ path: '/ponds/newt' })).toMatchObject({
    title: 'Smooth newt',
    body: 'A café visitor.\n\nSee https://example.org.',
    keywords: ['amphibians', 'ponds'],
    author: 'Pond survey',
    modified: '2024-03-25T00:00:00Z',
    externalLinks: true,
  })
  const titles = async (input) => (await api.pages.find(input)).hits.map(({ row }) => row.title)
  expect(await titles({})).toEqual(['Smooth newt', 'Common toad', 'Reeds'])
  expect(await titles({ criteria: { text: 'cafe visit', path: '/ponds' } })).toEqual([
    'Smooth newt',
  ])
  expect(await titles({ cursor })).toEqual(['Common toad', 'Reeds'])
})

it('uses as they are the columns, functions and indexes of format 1, and knows them as its own', async () => {
  expect(await applyRegistry(applied, items, { name: 'items' })).toEqual({
    changes: [],
    warnings: [],
  })
  const emptied = { ...items, fields: new Map(), ddl: () => [] }
  await applyRegistry(applied, emptied, { name: 'items', prune: true })
  const { rows } = await applied.pool.query(
    `SELECT indexname FROM pg_indexes WHERE tablename = 'items'`,
  )
  expect(rows).toEqual([{ indexname: 'items_pkey' }])
})
