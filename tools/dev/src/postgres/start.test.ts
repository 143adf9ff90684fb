import { spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { createTestDatabase, startPostgres } from '../index.ts'
import { findPostmaster } from './postmaster.ts'
import { isRunning } from './processes.ts'

async function query(url, text) {
  const client = new pg.Client(url)
  await client.connect()
  return (await client.query(text).finally(() => client.end())).rows
}

/** A path inside a folder of mode 0700. */
function privateDataDir() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'qbe-kit-test-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }))
  return join(folder, 'my data', 'postgres')
}

async function start(options) {
  const server = await startPostgres(options)
  onTestFinished(() => server.stop())
  return server
}

test('a test database is empty, splits non-ASCII words and can be dropped', async () => {
  const { url, drop } = await createTestDatabase()
  expect(await query(url, `SELECT to_tsvector('simple', 'CAFÉ')::text AS v`)).toEqual([
    { v: "'café':1" },
  ])
  expect(await query(url, 'SELECT FROM pg_stat_user_tables')).toEqual([])
  await drop()
  await expect(query(url, 'SELECT')).rejects.toThrow('does not exist')
})

test('a temporary cluster takes settings, restarts on its port and leaves nothing', async () => {
  const server = await start({ settings: { work_mem: '7MB' } })
  await server.restart('immediate')
  expect(await query(server.url, 'SHOW work_mem')).toEqual([{ work_mem: '7MB' }])
  const { identity } = findPostmaster(server.dataDir)
  await server.stop()
  expect(isRunning(identity)).toBe(false)
  expect(fs.existsSync(server.dataDir)).toBe(false)
})

test('a persistent cluster needs its password and keeps its data through kill -9', async () => {
  const dataDir = privateDataDir()
  const first = await start({ dataDir })
  await query(first.url, 'CREATE EXTENSION unaccent; CREATE TABLE kept AS SELECT 1 AS n')
  const guess = `postgres://postgres:postgres@127.0.0.1:${first.port}/postgres`
  await expect(query(guess, 'SELECT')).rejects.toThrow('password authentication failed')

  process.kill(findPostmaster(dataDir).pid, 'SIGKILL')
  await first.stop()
  const second = await start({ dataDir })
  expect(await query(second.url, 'TABLE kept')).toEqual([{ n: 1 }])

  await second.stop()
  fs.writeFileSync(join(dataDir, 'postmaster.pid'), '')
  fs.utimesSync(join(dataDir, 'postmaster.pid'), 0, 0)
  expect(await query((await start({ dataDir })).url, 'TABLE kept')).toEqual([{ n: 1 }])
})

test('callers that start together share a server until the last one stops', async () => {
  const dataDir = privateDataDir()
  const [first, second] = await Promise.all([start({ dataDir }), start({ dataDir })])
  expect(second.url).toBe(first.url)
  await first.stop()
  expect(await query(second.url, 'SELECT 1 AS n')).toEqual([{ n: 1 }])
  await second.stop()
  expect(findPostmaster(dataDir)).toBeUndefined()
})

test('the server stops when its owner is killed', async () => {
  const script = `
    const { startPostgres } = await import(${JSON.stringify(new URL('start.ts', import.meta.url))})
    console.log((await startPostgres()).dataDir)
    setInterval(() => {}, 1000)`
  const owner = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script])
  onTestFinished(() => owner.kill('SIGKILL'))
  const dataDir = String(await once(owner.stdout, 'data')).trim()
  const { identity } = findPostmaster(dataDir)
  owner.kill('SIGKILL')
  await expect.poll(() => fs.existsSync(dataDir), { timeout: 30_000 }).toBe(false)
  expect(isRunning(identity)).toBe(false)
})

test('a taken port, a bad setting and a folder of other files are each named', async () => {
  const taken = createServer().listen(0, '127.0.0.1')
  onTestFinished(() => taken.close())
  await once(taken, 'listening')
  const dataDir = privateDataDir()
  await expect(start({ dataDir, port: taken.address().port })).rejects.toThrow('already in use')
  await expect(start({ dataDir, settings: { wrok_mem: 1 } })).rejects.toThrow('"wrok_mem"')
  await expect(start({ dataDir: join(dataDir, '..') })).rejects.toThrow('neither empty nor')
})
