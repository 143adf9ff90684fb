import { eventually, failureOf } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { delimiter, join } from 'node:path'
import { afterAll, expect, it, vi } from 'vitest'
import { COLUMNS, docs, everyAnswer, INSERT, searchOn } from './support/docs.ts'
import { openFolder, openServer } from './support/servers.ts'

const direct = await openServer()
await direct.run(
  `CREATE TABLE docs ${COLUMNS}`,
  INSERT,
  'CREATE ROLE reader',
  'GRANT SELECT ON docs TO reader',
)
await applyRegistry(direct.db, docs, { allowRewrite: true })

const probe = createServer().listen(0, '127.0.0.1')
await once(probe, 'listening')
const { port } = probe.address()
await once(probe.close(), 'close')
const config = join(openFolder(), 'pgbouncer.ini')
writeFileSync(
  config,
  `[databases]
postgres = host=127.0.0.1 port=${direct.port} user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 2
`,
)
// It refuses to run as root.
const account = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {}
const env = { PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) }
const bouncer = spawn('pgbouncer', [config], { stdio: 'ignore', env, ...account })
await once(bouncer, 'spawn')
const db = createDatabase(`postgres://postgres@127.0.0.1:${port}/postgres`)
await vi.waitUntil(async () => (await db.health()).ok, 30_000)
afterAll(async () => {
  await db.close()
  bouncer.kill('SIGKILL')
})

it('gives the answers of a direct connection, with ten clients on two backends', async () => {
  const right = await everyAnswer(searchOn(direct.db))
  const answers = await Promise.all([db, db.pool].map((source) => everyAnswer(searchOn(source))))
  expect(answers).toEqual([right, right])
  expect(await searchOn(db).facets({})).toEqual(await searchOn(direct.db).facets({}))
})

it('leaves no setting on a backend', async () => {
  const around = (_, run) =>
    db.transaction(async (tx) => {
      await tx.execute(sql`SELECT set_config('role', 'reader', true)`)
      await run(tx)
    })
  await everyAnswer(searchOn(db, { around }))
  const state = sql`SELECT current_user, current_setting('jit') AS jit, pg_sleep(0.2)`
  const clean = { current_user: 'postgres', jit: 'on' }
  expect(await Promise.all([db.one(state), db.one(state)])).toMatchObject([clean, clean])
})

it('stops a search at its time limit, and no other', async () => {
  const hasty = searchOn(db, { limits: { timeout: 500 } })
  const [error, answers] = await Promise.all([
    failureOf(hasty.find({ criteria: { sleep: 600 } })),
    everyAnswer(searchOn(db)),
  ])
  expect(error.code).toBe('timeout')
  expect(answers).toEqual(await everyAnswer(searchOn(direct.db)))
  const sleeping = sql`SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'`
  await eventually(() => direct.db.execute(sleeping)).toBe(0)
})

it('has apply refuse it by name, and leave nothing behind', async () => {
  const error = await failureOf(applyRegistry(db, docs))
  expect(error.message).toContain('transaction mode')
  expect(await direct.db.query(sql`SELECT FROM pg_locks WHERE locktype = 'advisory'`)).toEqual([])
  const state = sql`SELECT pg_sleep(0.2), (SELECT count(*)::int FROM pg_settings WHERE source = 'session' AND name ~ 'timeout|interval') AS changed`
  expect(await Promise.all([db.one(state), db.one(state)])).toMatchObject([
    { changed: 0 },
    { changed: 0 },
  ])
})
