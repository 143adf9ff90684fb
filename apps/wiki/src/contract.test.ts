import {
  itReadsReleasedUrls,
  openDatabase,
  readFixture,
  restoreFixture,
} from '@qbe-kit/dev/testing'
import { applyRegistry } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { expect, it, onTestFinished } from 'vitest'
import { prepareSchema } from './database/prepare-schema.ts'
import { definePages, pages } from './pages.ts'
import { appRouter } from './server/router.ts'
import { call } from './testing/commands.ts'
import { serve } from './testing/site.ts'
import { createWiki } from './testing/wiki.ts'

const { cursor } = JSON.parse(readFixture('cursor-1.json'))

const first = await openDatabase()
await restoreFixture(first.url, 'wiki-1.sql')

const second = await openDatabase()
await restoreFixture(second.url, 'wiki-2.sql')

const third = await openDatabase()
await restoreFixture(third.url, 'wiki-3.sql')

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
  expect(await db.execute(vectors), "the old search's column is gone").toBe(0)
  expect(await titles({ cursor })).toEqual(['Common toad', 'Reeds'])
})

async function expectSecondWiki(db) {
  const { url: site, stop } = await serve(db)
  onTestFinished(stop)
  expect(await call(site, 'article', { path: '/Salamandrina' })).toMatchObject({
    title: 'Tritone',
    path: '/stagni/tritone',
    aliases: ['Salamandrina'],
    keywords: ['anfibi'],
    language: 'it',
    body: 'Uova\n\n• Ne depone 10² tra le canne.',
    content: [
      { tag: 'h2', children: ['Uova'] },
      {
        tag: 'ul',
        children: [
          {
            tag: 'li',
            children: [
              'Ne depone 10',
              { tag: 'sup', children: ['2'] },
              ' tra le ',
              { tag: 'a', page: '/Canne', children: ['canne'] },
              '.',
            ],
          },
        ],
      },
    ],
  })
  // Found by its Italian stem, and not as a typo.
  const { hits, notices } = await call(site, 'pages.find', { criteria: { text: 'pianta' } })
  expect(notices).toEqual([])
  expect(hits.map(({ row }) => row.excerpt)).toEqual(['Piante alte.'])
}

it("opens the demo's database of format 2 whole, in its language", async () => {
  await prepareSchema(second.db, new AbortController().signal)
  await expectSecondWiki(second.db)
})

it("opens the demo's database of format 3 with its table of words as it is", async () => {
  const { changes } = await applyRegistry(third.db, definePages('italian'), {
    name: 'pages',
    prune: true,
  })
  expect(changes).toEqual([])
  await prepareSchema(third.db, new AbortController().signal)
  await expectSecondWiki(third.db)
})

it('imports an export of whole pages in format 2', async () => {
  const wiki = await createWiki()
  onTestFinished(wiki.close)
  await wiki.load(readFixture('wiki-2.jsonl'))
  await expectSecondWiki(wiki.db)
})
