import { eventually, failureOf } from '@qbe-kit/dev/testing'
import { chownSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { startPostgres } from '@qbe-kit/dev'
import { sql } from '@qbe-kit/sql'
import { generate } from 'selfsigned'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { createDatabase, isTransient } from '../index.ts'
import { scalar } from '../testing/database.ts'

const ENCRYPTED = sql`SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`
let server
let ca

function open(options) {
  const db = createDatabase({ url: server.url, acquireTimeoutMs: 30_000, ...options })
  onTestFinished(() => db.close())
  return db
}

beforeAll(async () => {
  server = await startPostgres({ binDir: process.env.TEST_BIN_DIR })
  const { cert, private: key } = await generate([{ name: 'commonName', value: 'qbe-kit' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  })
  const { uid, gid } = statSync(server.dataDir)
  const files = { 'server.crt': cert, 'server.key': key, 'postgresql.auto.conf': 'ssl = on\n' }
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(server.dataDir, name), text, { mode: 0o600 })
    chownSync(join(server.dataDir, name), uid, gid)
  }
  await server.restart()
  ca = cert
})
afterAll(() => server.stop())

test('connects to a server that its authority vouches for, by option or by URL', async () => {
  const file = encodeURIComponent(join(server.dataDir, 'server.crt'))
  const url = `${server.url}?sslmode=verify-full&sslrootcert=${file}`
  expect(await open({ ssl: { ca } }).one(ENCRYPTED, scalar)).toBe(true)
  expect(await open({ url }).one(ENCRYPTED, scalar)).toBe(true)
})

test('refuses an unknown authority and a wrong name, for good', async () => {
  const wrongName = { url: server.url.replace('127.0.0.1', 'localhost'), ssl: { ca } }
  for (const [options, cause] of [
    [{ ssl: true }, 'DEPTH_ZERO_SELF_SIGNED_CERT'],
    [wrongName, 'ERR_TLS_CERT_ALTNAME_INVALID'],
  ]) {
    const error = await failureOf(open(options).query(ENCRYPTED))
    expect(error).toMatchObject({ code: 'handshake_failed', cause: { code: cause } })
    expect(isTransient(error)).toBe(false)
  }
})

test('cancels and listens over TLS', async () => {
  const db = open({ ssl: { ca } })
  const sleepers = () => db.query(sql`SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'`)
  const controller = new AbortController()
  const failure = failureOf(db.query(sql`SELECT pg_sleep(600)`, controller))
  await eventually(sleepers).toHaveLength(1)
  controller.abort()
  expect(await failure).toBe(controller.signal.reason)
  await eventually(sleepers).toEqual([])

  await db.listen('news', () => undefined)
  const listener = sql`SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE query ^@ 'LISTEN'`
  expect(await db.one(listener, scalar)).toBe(true)
})
