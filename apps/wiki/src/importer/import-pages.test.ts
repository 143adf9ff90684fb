import { sql } from '@qbe-kit/sql'
import { randomBytes } from 'node:crypto'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { pages } from '../pages.ts'
import { hugeText, jsonLines } from '../testing/files.ts'
import { createWiki } from '../testing/wiki.ts'

const wiki = await createWiki()
afterAll(wiki.close)
beforeEach(() => wiki.db.execute(sql`TRUNCATE wiki_pages, wiki_imports`))

const newt = { title: 'Newt', text: 'eft' }
const frog = { title: 'Frog', text: 'tadpole' }
const contents = async () => (await wiki.documents()).map(({ title, body }) => `${title}: ${body}`)

test('a page with the same path is updated, and the others stay', async () => {
  await wiki.load(jsonLines(newt, frog))
  const lines = await wiki.load(jsonLines({ title: 'Newts', path: 'Newt', text: 'efts' }))
  expect(lines).toEqual(['1 pages imported, 0 skipped'])
  expect(await contents()).toEqual(['Newts: efts', 'Frog: tadpole'])
})

test('replace swaps the whole wiki, but never for nothing', async () => {
  await wiki.load(jsonLines(newt))
  await wiki.load(jsonLines(frog), { replace: true })
  await expect(wiki.load('<mediawiki/>', { replace: true })).rejects.toThrow('hold no pages')
  expect(await contents()).toEqual(['Frog: tadpole'])
})

test('of two pages with one path the later wins, and the earlier is reported', async () => {
  expect(await wiki.load(jsonLines(newt, frog, { ...newt, text: 'later' }))).toEqual([
    'in:1: skipped, as in:3 has the same path, "/Newt"',
    'Skipped 1: a later page has the same path',
    '2 pages imported, 1 skipped',
  ])
  expect(await contents()).toEqual(['Frog: tadpole', 'Newt: later'])
})

test('every broken line is named, and the wiki stays as it was', async () => {
  await wiki.load(jsonLines(newt))
  const broken = jsonLines(frog, { title: '', text: 'a' }, frog, { text: 'a' })
  await expect(wiki.load(broken, { replace: true })).rejects.toThrow(
    'in:2: the title is blank\nin:4: "title" is missing',
  )
  expect(await contents()).toEqual(['Newt: eft'])
})

test('what PostgreSQL cannot store is replaced and reported', async () => {
  expect(await wiki.load(jsonLines({ title: 'A\0B', text: 'c\0\uD800\\u0000\t\\.' }))).toEqual([
    'in:1: each NUL character was replaced by a space',
    'in:1: half of a Unicode character was replaced by U+FFFD',
    '1 pages imported, 0 skipped',
  ])
  expect(await contents()).toEqual(['A B: c \uFFFD\\u0000\t\\.'])
})

test('a page too large for a tsvector is kept whole, and its start is searched', async () => {
  const text = `axolotl ${hugeText()}`
  expect(await wiki.load(jsonLines(newt, { title: 'Huge', text }, frog))).toEqual([
    expect.stringMatching(/^in:2: the page is too large to index whole/),
    '3 pages imported, 0 skipped',
  ])
  const { doc } = await wiki.db.one(
    sql`SELECT doc FROM wiki_pages WHERE ${pages.where({ text: 'axolotl' })}`,
  )
  expect(doc.body === text).toBe(true)
})

test('the longest fields allowed fit every index', async () => {
  const long = randomBytes(1500).toString('base64url')
  const page = { title: long, path: long, author: long, keywords: [long], text: '' }
  expect(await wiki.load(jsonLines(page))).toEqual(['1 pages imported, 0 skipped'])
})

test('imports take turns, and the sample never joins pages that are already there', async () => {
  const many = jsonLines(...Array.from({ length: 450 }, (_, n) => ({ title: n, text: 'a' })))
  await Promise.all([wiki.load(many), wiki.load(many)])
  await wiki.load(jsonLines(newt), { source: 'sample' })
  expect(await wiki.documents()).toHaveLength(450)
})
