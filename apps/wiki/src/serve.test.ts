import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { call, command, titles } from './testing/commands.ts'
import { folderWith, jsonLines } from './testing/files.ts'
import { createWiki, holdLock, patiently, waitingForLock } from './testing/wiki.ts'

const slow = 240_000

async function listener() {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close())
  return server.address().port
}

test('a taken port, a bad port and an unreachable database each get one line', async () => {
  const port = await listener()
  const cases = [
    [{ PORT: port }, `^Port ${port} is already in use`],
    [{ PORT: 'eighty' }, '^PORT must be a number'],
    [{ DATABASE_URL: `postgres://me:secret@127.0.0.1:${port}/wiki` }, '^Cannot use DATABASE_URL: '],
  ]
  for (const [env, start] of cases) {
    const { code, stderr } = await command('serve', [], { WIKI_DATA_DIR: folderWith(), ...env })
      .exited
    expect([code, stderr]).toEqual([1, expect.stringMatching(new RegExp(`${start}.*\n$`))])
    expect(stderr).not.toContain('secret')
  }
})

// The browser tests make the first start, which loads the sample.
test('pages that replace the sample end its credit, and no later start loads it again', async () => {
  const wiki = await createWiki()
  onTestFinished(wiki.close)
  await wiki.load(jsonLines({ title: 'Sample', text: '' }), { source: 'sample' })
  const first = await command('serve', [], { DATABASE_URL: wiki.url }).ready()
  expect((await call(first, 'credit')).text).toContain('TiddlyWiki')

  const own = join(folderWith({ own: jsonLines({ title: 'Newt', text: '' }) }), 'own')
  await command('import', ['--replace', own], { DATABASE_URL: wiki.url }).exited
  const later = await command('serve', [], { DATABASE_URL: wiki.url }).ready()
  expect(await titles(later)).toEqual(['Newt'])
  expect(await call(later, 'credit')).toBe(null)
})

test(
  'the embedded database keeps its pages through Ctrl-C and kill -9',
  { timeout: slow },
  async () => {
    const folder = folderWith({
      newt: jsonLines({ title: 'Newt', text: 'CAFÉ' }),
      frog: jsonLines({ title: 'Frog', text: '' }),
    })
    const env = { INIT_CWD: folder, WIKI_DATA_DIR: 'data' }
    const lockFile = join(folder, 'data', 'postgres', 'postmaster.pid')
    expect((await command('import', ['newt'], env).exited).code).toBe(0)
    expect(existsSync(lockFile)).toBe(false)

    const killed = command('serve', [], env)
    const site = await killed.ready()
    expect((await command('import', ['frog'], env).exited).code).toBe(0)
    expect(await titles(site)).toEqual(['Frog', 'Newt'])
    killed.signal('SIGKILL')
    process.kill(parseInt(readFileSync(lockFile, 'utf8')), 'SIGKILL')

    const recovered = command('serve', [], env)
    expect(await titles(await recovered.ready(), { text: 'café' })).toEqual(['Newt'])
    recovered.signal('SIGINT')
    expect((await recovered.exited).code).toBe(0)
    // PostgreSQL removes this file as its last act.
    expect(existsSync(lockFile)).toBe(false)
  },
)

test('SIGTERM finishes the requests in hand and takes no more', async () => {
  const wiki = await createWiki()
  onTestFinished(wiki.close)
  await wiki.load(jsonLines({ title: 'Newt', text: '' }))
  const server = command('serve', [], { DATABASE_URL: wiki.url })
  const site = await server.ready()
  const silent = connect(new URL(site).port, '127.0.0.1')
  await once(silent, 'connect')

  const release = await holdLock(wiki.db, 'LOCK wiki_pages')
  const article = call(site, 'article', { path: '/Newt' })
  await expect.poll(() => wiki.connections(waitingForLock), patiently).toBe(1)
  server.signal('SIGTERM')
  await once(silent, 'close')
  await expect(fetch(`${site}/healthz`)).rejects.toThrow()
  await release()
  expect(await article).toMatchObject({ title: 'Newt' })
  expect((await server.exited).code).toBe(0)
})
