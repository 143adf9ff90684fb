import { sql } from '@qbe-kit/sql'
import { once } from 'node:events'
import { get } from 'node:http'
import { finished } from 'node:stream/promises'
import { afterAll, afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../testing/site.ts'
import { createWiki, patiently } from '../testing/wiki.ts'

const wiki = await createWiki()
const { url: site, stop } = await serve(wiki.db)
afterAll(() => stop().then(wiki.close))

// Forty megabytes of export: more than a socket's buffers hold.
await wiki.db.execute(sql`
  INSERT INTO wiki_pages (doc)
  SELECT jsonb_build_object('title', n::text, 'path', '/' || n, 'body', '', 'keywords', '[]'::jsonb,
    'words', n, 'excerpt', repeat('x', 8000))
  FROM generate_series(1, 5000) n`)

const exporting = sql`xact_start IS NOT NULL AND backend_type = 'client backend'`
afterEach(() => expect.poll(() => wiki.connections(exporting), patiently).toBe(0))

/** A download of everything that is begun and not read. */
async function stalledDownload() {
  const [response] = await once(get(`${site}/export/pages.csv`), 'response')
  return response.on('error', () => undefined)
}

test('exports the whole search, from a URL or a posted form', async () => {
  const csv = await fetch(`${site}/export/pages.csv?words.max=300`)
  expect((await csv.text()).trim().split('\n')).toHaveLength(301)
  const posted = await fetch(`${site}/export/pages.jsonl`, { method: 'POST', body: 'words=7' })
  expect(await posted.json()).toMatchObject({ title: '7' })
  expect((await fetch(`${site}/export/pages.csv`, { method: 'HEAD' })).status).toBe(200)
})

test('refuses bad criteria and a form over 1 MB', async () => {
  expect((await fetch(`${site}/export/pages.csv?words=many`)).status).toBe(400)
  const large = { method: 'POST', body: 'a'.repeat(2 ** 20 + 1) }
  expect((await fetch(`${site}/export/pages.csv`, large)).status).toBe(413)
})

test('slow clients hold four connections at most, and free them by leaving', async () => {
  const downloads = await Promise.all([1, 2, 3, 4].map(stalledDownload))
  expect(await wiki.connections(exporting)).toBe(4)
  expect((await fetch(`${site}/export/pages.csv`)).status).toBe(503)
  for (const download of downloads) download.destroy()
  await expect
    .poll(async () => (await fetch(`${site}/export/pages.csv?words=1`)).status, patiently)
    .toBe(200)
})

test('an export that fails midway does not look complete', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined)
  onTestFinished(() => log.mockRestore())
  const download = await stalledDownload()
  await wiki.db.execute(sql`
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND pid <> pg_backend_pid() AND ${exporting}`)
  await expect(finished(download.resume())).rejects.toThrow('aborted')
})
