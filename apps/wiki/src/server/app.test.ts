import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { call, titles } from '../testing/commands.ts'
import { folderWith, jsonLines } from '../testing/files.ts'
import { serve } from '../testing/site.ts'
import { createWiki } from '../testing/wiki.ts'

const wiki = await createWiki()
const { url: site, stop } = await serve(wiki.db)
afterAll(() => stop().then(wiki.close))

const yesterday = new Date(Date.now() - 86_400_000).toISOString()
beforeEach(async () => {
  await wiki.load(
    jsonLines(
      {
        title: 'Newt',
        path: '/pond/newt',
        text: 'A salamander.\n\nSee https://example.org',
        keywords: ['amphibian'],
        author: 'Editor',
        modified: yesterday,
      },
      {
        title: 'Café',
        text: 'No newts are served here, nor any other animal.',
        modified: '2020-01-01',
      },
    ),
  )
})

test.each([
  [{ text: 'newt' }, ['Café', 'Newt']],
  [{ text: 'cafe' }, ['Café']],
  [{ text: 'salama' }, ['Newt']],
  [{ title: 'ew' }, ['Newt']],
  [{ path: '/pond' }, ['Newt']],
  [{ keywords: 'amphibian' }, ['Newt']],
  [{ author: { missing: true } }, ['Café']],
  [{ modified: { max: '2020-01-01' } }, ['Café']],
  [{ words: { min: 5 } }, ['Café']],
  [{ externalLinks: false }, ['Café']],
  [{ editedWithin: 7 }, ['Newt']],
  [{ editedWithin: 2 ** 31 - 1 }, ['Café', 'Newt']],
])('%j finds %j', async (criteria, expected) => {
  expect(await titles(site, criteria)).toEqual(expected)
})

test('offers facets and suggestions', async () => {
  const facets = await call(site, 'pages.facets')
  expect(Object.keys(facets)).toEqual(['path', 'keywords', 'modified', 'words', 'externalLinks'])
  expect(facets.keywords.values).toEqual([{ value: 'amphibian', count: 1 }])
  expect(await call(site, 'pages.suggest', { name: 'author', text: 'ed' })).toEqual([
    { value: 'Editor', count: 1 },
  ])
})

test('an article comes whole, by its path', async () => {
  expect(await call(site, 'article', { path: '/pond/newt' })).toMatchObject({
    title: 'Newt',
    body: 'A salamander.\n\nSee https://example.org',
  })
  expect(await call(site, 'article', { path: '/Cafe\u0301' })).toMatchObject({ title: 'Café' })
  expect(await call(site, 'article', { path: '/pond\0' })).toMatchObject({ status: 404 })
})

test('showSql gives a statement that runs, and refuses what find refuses', async () => {
  const { text, values } = await call(site, 'showSql', { criteria: { keywords: 'amphibian' } })
  expect((await wiki.db.pool.query(text, values)).rows.map(({ title }) => title)).toEqual(['Newt'])
  const bad = { criteria: { words: 'many' } }
  const [shown, found] = [await call(site, 'showSql', bad), await call(site, 'pages.find', bad)]
  expect([shown.status, shown.error.message]).toEqual([400, found.error.message])
})

test('takes a body of up to 1 MB and a batch of up to 20 calls', async () => {
  const post = async (bytes) => {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: '{}'.padEnd(bytes),
    }
    return (await fetch(`${site}/trpc/pages.count`, init)).status
  }
  const batch = async (calls) =>
    (await fetch(`${site}/trpc/${Array(calls).fill('pages.describe').join()}?batch=1`)).status
  expect([await post(2 ** 20), await post(2 ** 20 + 1)]).toEqual([200, 413])
  expect([await batch(20), await batch(21)]).toEqual([200, 400])
})

test("the database's words go to the log, never to the client", async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined)
  await wiki.db.execute(sql`ALTER TABLE wiki_pages RENAME TO moved`)
  onTestFinished(async () => {
    log.mockRestore()
    await wiki.db.execute(sql`ALTER TABLE moved RENAME TO wiki_pages`)
  })
  for (const answer of [
    await call(site, 'article', { path: '/' }),
    await call(site, 'pages.find'),
  ]) {
    expect(answer.status).toBe(500)
    expect(JSON.stringify(answer)).not.toMatch(/wiki_pages|stack/)
  }
  expect(log.mock.calls.flat()).toEqual(
    Array(2).fill(expect.stringContaining('"wiki_pages" does not exist')),
  )
})

test('healthz follows the database', async () => {
  const closed = createDatabase(wiki.url)
  await closed.close()
  const broken = await serve(closed)
  onTestFinished(broken.stop)
  expect((await fetch(`${site}/healthz`)).status).toBe(200)
  expect((await fetch(`${broken.url}/healthz`)).status).toBe(503)
})

test("serves the client's files, and its page at every address that it routes", async () => {
  const folder = folderWith({ 'index.html': 'the page' })
  mkdirSync(join(folder, 'assets'))
  writeFileSync(join(folder, 'assets', 'a.js'), 'the script')
  const { url, stop } = await serve(wiki.db, folder)
  onTestFinished(stop)
  const get = async (path, init) => {
    const response = await fetch(url + path, init)
    expect(response.headers.get('content-security-policy')).toContain("default-src 'self'")
    return `${response.status} ${(await response.text()).trim()} ${response.headers.get('cache-control')}`
  }
  for (const path of ['/', '/?text=a.b', '/wiki/Features/Node.js', '/wiki/100%']) {
    expect(await get(path)).toBe('200 the page no-cache')
  }
  expect(await get('/assets/a.js', { headers: { range: 'bytes=5-1' } })).toMatch(
    /^200 the script .*immutable/,
  )
  expect(await get('/assets/gone.js')).toMatch(/^404/)
  expect(await get('/', { method: 'DELETE' })).toMatch(/^405/)
})
