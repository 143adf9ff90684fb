import {
  itReadsReleasedUrls,
  openDatabase,
  readFixture,
  restoreFixture,
} from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { prepareSchema } from './database/prepare-schema.ts'
import { pages } from './pages.ts'
import { appRouter } from './server/router.ts'

const { cursor } = JSON.parse(readFixture('cursor-1.json'))

const first = await openDatabase()
await restoreFixture(first.url, 'wiki-1.sql')

itReadsReleasedUrls('pages', pages)

it("opens the demo's database of format 1 whole, and a cursor into it", async () => {
  const { db } = first
  const documents = () => db.query(sql`SELECT id, doc FROM wiki_pages ORDER BY id`)
  const before = await documents()
  await prepareSchema(db, new AbortController().signal)
  expect(await documents()).toEqual(before)
  const api = appRouter.createCaller({ db })
  expect(await api.article({ path: '/ponds/newt' })).toMatchObject({
    title: 'Smooth newt',
    body: 'A café visitor.\n\nSee https://example.org.',
    keywords: ['amphibians', 'ponds'],
    author: 'Pond survey',
    modified: '2024-03-25T00:00:00Z',
    externalLinks: true,
    content: [
      { tag: 'p', children: ['A café visitor.'] },
      { tag: 'p', children: ['See https://example.org.'] },
    ],
  })
  const titles = async (input) => (await api.pages.find(input)).hits.map(({ row }) => row.title)
  expect(await titles({})).toEqual(['Smooth newt', 'Common toad', 'Reeds'])
  expect(await titles({ criteria: { text: 'cafe visit', path: '/ponds' } })).toEqual([
    'Smooth newt',
  ])
  expect(await titles({ criteria: { text: 'comon toad' } })).toEqual(['Common toad'])
  const vectors = sql`SELECT FROM pg_attribute WHERE attrelid = 'wiki_pages'::regclass AND atttypid = 'tsvector'::regtype`
  expect(await db.execute(vectors), "the old search's column is gone").toBe(1)
  expect(await titles({ cursor })).toEqual(['Common toad', 'Reeds'])
})
