import { sql } from '@qbe-kit/sql'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { command } from './testing/commands.ts'
import { folderWith, jsonLines } from './testing/files.ts'
import { createWiki, holdLock, patiently, waitingForLock } from './testing/wiki.ts'

const wiki = await createWiki()
afterAll(wiki.close)
beforeEach(async () => {
  await wiki.load(jsonLines({ title: 'Old', text: '' }), { replace: true })
})

const files = {
  'newt.jsonl': jsonLines({ title: 'Newt', text: 'eft' }),
  'talk.xml': '<mediawiki><page><title>Talk:Newt</title></page></mediawiki>',
  'broken.jsonl': jsonLines({ title: 'Frog', text: '' }, { title: 'Toad' }),
}
const run = (args, env) =>
  command('import', args, { DATABASE_URL: wiki.url, INIT_CWD: folderWith(files), ...env })
const titles = async () => (await wiki.documents()).map(({ title }) => title)

test("reads files from the caller's directory, and ends with the reasons and the totals", async () => {
  expect(await run(['newt.jsonl', 'talk.xml']).exited).toMatchObject({
    code: 0,
    stdout: 'Skipped 1: outside the main namespace\n1 pages imported, 1 skipped\n',
  })
  expect(await titles()).toEqual(['Old', 'Newt'])
})

test.each([
  [
    'broken.jsonl:2: "text" is missing\nNothing was imported.',
    ['--replace', 'newt.jsonl', 'broken.jsonl'],
  ],
  ['absent.jsonl: no such file', ['newt.jsonl', 'absent.jsonl']],
  ['There is no option "replce"', ['--replce', 'newt.jsonl']],
  ['Put "--" before --replace', ['newt.jsonl'], { npm_config_replace_registry_host: 'talk.xml' }],
  ['The language "Elvish" is unknown', ['--language', 'Elvish', 'newt.jsonl']],
  ['Put "--" before --language', ['newt.jsonl'], { npm_config_language: 'it' }],
  ['Usage:', []],
])('fails with %j, and changes nothing', async (message, args, env) => {
  expect(await run(args, env).exited).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  })
  expect(await titles()).toEqual(['Old'])
})

test.each([
  ['SIGKILL', null],
  ['SIGINT', 130],
])('%s halfway leaves the wiki as it was', async (signal, code) => {
  // This holds the import after it has deleted the old pages.
  const release = await holdLock(wiki.db, 'LOCK wiki_imports IN SHARE MODE')
  const importing = run(['--replace', 'newt.jsonl'])
  await expect.poll(() => wiki.connections(waitingForLock), patiently).toBe(1)
  importing.signal(signal)
  expect(await importing.exited).toMatchObject({ code })
  await release()
  await expect.poll(() => wiki.connections(sql`backend_xid IS NOT NULL`), patiently).toBe(0)
  expect(await titles()).toEqual(['Old'])
})

test('the language can be set by itself, by its name', async () => {
  expect((await run(['--language', 'german']).exited).stdout).toContain('searched as German')
  expect(await wiki.db.one(sql`SELECT language, stemmer FROM wiki_settings`)).toEqual({
    language: 'de',
    stemmer: 'german',
  })
})
