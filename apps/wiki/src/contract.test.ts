import {
  itReadsReleasedUrls,
  openDatabase,
  readFixture,
  restoreFixture,
} from '@qbe-kit/dev/testing'
import { expect, it } from 'vitest'
import { prepareSchema } from './database/prepare-schema.ts'
import { pages } from './pages.ts'
import { appRouter } from './server/router.ts'

const { db, url } = await openDatabase()
await restoreFixture(url, 'wiki-1.sql')
const { cursor } = JSON.parse(readFixture('cursor-1.json'))

itReadsReleasedUrls('pages', pages)

it("opens the demo's database of format 1 whole, and a cursor into it", async () => {
  await prepareSchema(db, new AbortController().signal)
  const api = appRouter.createCaller({ db })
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
