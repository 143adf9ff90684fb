import { sql } from '@qbe-kit/sql'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { elementsOf } from '../content/content.ts'
import { call } from '../testing/commands.ts'
import { jsonLines, mediaWiki } from '../testing/files.ts'
import { serve } from '../testing/site.ts'
import { createWiki } from '../testing/wiki.ts'

const wiki = await createWiki()
const { url: site, stop } = await serve(wiki.db)
afterAll(() => stop().then(wiki.close))
beforeEach(async () => {
  await wiki.db.execute(sql`TRUNCATE wiki_pages, wiki_imports`)
  await wiki.db.execute(sql`UPDATE wiki_settings SET language = NULL`)
})

const found = async (text) =>
  (await call(site, 'pages.find', { criteria: { text } })).hits.map(({ row }) => row.title)

const novelists = {
  AynRand: '#REDIRECT [[Rand]]',
  Rand: '#REDIRECT [[Ayn_Rand#Life]]',
  'Ayn Rand': 'A novelist.',
  Novels: 'AynRand wrote some, as did [[rand|she]], not [[Nobody]].',
  Loop: '#REDIRECT [[Loop]]',
}

test('a redirect finds its page, opens it and links to it', async () => {
  expect(await wiki.load(mediaWiki(novelists))).toEqual([
    'Skipped 2: redirect, kept as another name for its page',
    'Skipped 1: redirect to a page that is not in the wiki',
    '2 pages imported, 3 skipped',
  ])
  expect(await found('AynRand')).toEqual(['Ayn Rand', 'Novels'])
  for (const path of ['/AynRand', '/Ayn_Rand']) {
    expect(await call(site, 'article', { path })).toMatchObject({
      path: '/Ayn Rand',
      aliases: ['AynRand', 'Rand'],
    })
  }
  const { content } = await call(site, 'article', { path: '/Novels' })
  expect(elementsOf(content).filter(({ tag }) => tag === 'a')).toEqual([
    { tag: 'a', page: '/Ayn Rand', children: ['she'] },
    { tag: 'a', children: ['Nobody'] },
  ])
})

test('aliases outlast an update of their page, and can come after it', async () => {
  await wiki.load(mediaWiki(novelists))
  await wiki.load(mediaWiki({ 'Ayn Rand': 'Edited.' }))
  await wiki.load(mediaWiki({ Alisa: '#REDIRECT [[Ayn Rand]]' }))
  const { aliases, body } = await call(site, 'article', { path: '/Ayn Rand' })
  expect([aliases, body]).toEqual([['Alisa', 'AynRand', 'Rand'], 'Edited.'])
})

test('links between Markdown files lead to the nearest page of that name', async () => {
  await wiki.loadFolder({
    'a/from.md': '[[Setup]] [[b/setup]] [[eft]] [x](../b/) [y](/docs/b/setup.html) [z](gone.md)',
    'a/Setup.md': '# One',
    'b/setup.md': '---\naliases: [Eft]\n---\n# Two',
    'b/README.md': '# Three',
  })
  const { content } = await call(site, 'article', { path: '/a/from' })
  expect(elementsOf(content).flatMap(({ tag, page }) => (tag === 'a' ? [page] : []))).toEqual([
    '/a/Setup',
    '/b/setup',
    '/b/setup',
    '/b/README',
    '/b/setup',
    undefined,
  ])
})

test('a wiki is searched in the language of its export, also by a running server', async () => {
  const pages = { Uno: 'La guerra mondiale.', Due: 'Le guerre mondiali.' }
  expect(await wiki.load(mediaWiki(pages, 'it'))).toContain('The wiki is searched as Italian.')
  await wiki.load(jsonLines({ title: 'Tre', text: 'Una guerra mondiale.' }))
  expect(await wiki.load(mediaWiki({ Four: 'A war.' }, 'en'))).toContainEqual(
    expect.stringContaining('These pages are in English, but most of the wiki is not.'),
  )
  for (const text of ['guerre mondiali', 'guerra mondiale']) {
    expect((await found(text)).sort()).toEqual(['Due', 'Tre', 'Uno'])
  }
  expect(await call(site, 'marks', { path: '/Uno', text: 'le guerre -mondiali' })).toEqual([
    'guerra',
  ])
})

test('the option wins over the export, and a language with no stemmer is searched unstemmed', async () => {
  const lines = await wiki.load(mediaWiki({ One: 'the ponds' }, 'en'), { language: 'bg' })
  expect(lines).toContain('PostgreSQL cannot stem Bulgarian, so the wiki is searched unstemmed.')
  expect([await found('"the ponds"'), await found('"pond"')]).toEqual([['One'], []])
})

test('whole pages are exported, and import again unchanged', async () => {
  await wiki.load(
    mediaWiki({ ...novelists, Table: '{{Box|a=10<sup>3</sup>}}\n== B ==\n* c' }, 'de'),
  )
  await wiki.loadFolder({ 'a/b.md': '---\ntags: c\n---\n[[Novels]] [d](https://example.org)' })
  await wiki.load(jsonLines({ title: '=1+1', text: '  Plain\u2028text', author: 'Editor' }))
  const stored = () =>
    wiki.db.query(sql`
      SELECT '{"aliases": []}' || doc AS doc, structure, language
      FROM wiki_pages, wiki_settings ORDER BY doc ->> 'path'`)
  const before = await stored()
  const exported = await (await fetch(`${site}/export/wiki.jsonl`)).text()
  await wiki.db.execute(sql`TRUNCATE wiki_pages`)
  await wiki.db.execute(sql`UPDATE wiki_settings SET language = NULL`)
  expect(await wiki.load(exported)).toEqual([
    'The wiki is searched as German.',
    '5 pages imported, 0 skipped',
  ])
  expect(await stored()).toEqual(before)
})

test("an infobox's words are found, and a page with none is reported", async () => {
  expect(
    await wiki.load(mediaWiki({ Newt: '{{Taxobox|genus=Lissotriton}}', Stub: '{{Stub}}' })),
  ).toEqual([
    'in:1: "Stub" has no text, so only its title can be found',
    '2 pages imported, 0 skipped',
  ])
  expect(await found('lissotriton')).toEqual(['Newt'])
})

test('keywords that differ in case are one entry, also across imports', async () => {
  const page = (title, ...keywords) => ({ title, text: '', keywords })
  await wiki.load(
    jsonLines(
      page('A', 'AMPHIBIANS', 'NASA'),
      page('B', 'amphibians', 'AMPHIBIANS'),
      page('C', 'amphibians'),
    ),
  )
  await wiki.load(jsonLines(page('D', 'Amphibians', 'nasa')))
  expect((await call(site, 'pages.facets')).keywords.values).toEqual([
    { value: 'amphibians', count: 4 },
    { value: 'NASA', count: 2 },
  ])
})

test('similar pages leave out the page itself', async () => {
  await wiki.load(
    jsonLines(
      { title: 'Newt', text: 'A salamander that breeds in ponds.' },
      { title: 'Axolotl', text: 'A salamander of lakes.' },
      { title: 'Granite', text: 'Rock.' },
    ),
  )
  const similar = await call(site, 'similar', { path: '/Newt' })
  expect(similar.map(({ title }) => title)).toEqual(['Axolotl'])
})
