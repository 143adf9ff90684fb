import { collect, eventually, failureOf, openProxy } from '@qbe-kit/dev/testing'
import { startPostgres } from '@qbe-kit/dev'
import { sql } from '@qbe-kit/sql'
import { expect, onTestFinished, test, vi } from 'vitest'
import { isTransient, toQueryable } from '../index.ts'
import { lent, PID, scalar, useDatabase } from '../testing/database.ts'

// Vitest fails the run on an uncaught error, so each test also shows that the process lives.
const fixture = useDatabase()
const MANY = sql`SELECT repeat('x', 100) FROM generate_series(1, 20000)`

async function expectRecovery(db, failing) {
  expect(await failureOf(failing)).toSatisfy(isTransient)
  expect(lent(db)).toBe(0)
  expect(await db.query(PID)).toHaveLength(1)
}

test("an idle backend is killed, in our pool or the user's", async () => {
  const db = fixture.open()
  const pool = fixture.pool()
  for (const queryable of [db, toQueryable(pool)]) {
    await fixture.kill(await queryable.one(PID, scalar))
  }
  await eventually(() => db.pool.totalCount + pool.totalCount).toBe(0)
  expect([await db.query(PID), await toQueryable(pool).query(PID)].flat()).toHaveLength(2)
})

test('a running backend is killed, and a waiting call does not inherit it', async () => {
  const db = fixture.open({ max: 1 })
  const failure = failureOf(
    db.query(sql`SELECT pg_terminate_backend(pg_backend_pid()), pg_sleep(9)`),
  )
  expect(await db.query(PID)).toHaveLength(1)
  expect([(await failure).code, isTransient(await failure)]).toEqual(['57P01', true])
})

test.each([
  ['a statement', (tx) => tx.query(PID)],
  ['a savepoint', (tx) => tx.transaction(() => 1)],
  ['the commit', () => undefined],
])('a backend is killed in a transaction, before %s', async (_, next) => {
  const db = fixture.open()
  const work = async (tx) => {
    await fixture.kill(await tx.one(PID, scalar))
    await next(tx)
  }
  await expectRecovery(db, db.transaction(work))
})

test('a backend is killed between two batches of a stream', async () => {
  const db = fixture.open()
  const pids = db.stream(sql`${PID} FROM generate_series(1, 9)`, { ...scalar, batchSize: 1 })
  await fixture.kill((await pids.next()).value)
  await expectRecovery(db, pids.next())
})

test('a backend is killed during a COPY whose source has stalled', async () => {
  const db = fixture.open()
  await db.execute(sql`CREATE TABLE killed (n int)`)
  async function* stalling() {
    yield [1]
    await eventually(() => fixture.running('COPY "killed"')).toHaveLength(1)
    await fixture.kill((await fixture.running('COPY "killed"'))[0])
    await new Promise(() => undefined)
  }
  await expectRecovery(db, db.copyFrom('killed', ['n'], stalling()))
})

test.each([
  ['query', (db) => db.query(MANY)],
  ['stream', (db) => collect(db.stream(MANY))],
  ['transaction', (db) => db.transaction((tx) => collect(tx.stream(MANY)))],
])('the socket is cut in the middle of a %s', async (_, call) => {
  const proxy = await openProxy(fixture.url)
  const db = fixture.open({ url: proxy.url })
  proxy.cutAfterBytes = 500_000
  await expectRecovery(db, call(db))
})

test('wherever the socket is cut, a stream never looks complete', async () => {
  const proxy = await openProxy(fixture.url)
  const db = fixture.open({ url: proxy.url })
  const read = () =>
    collect(db.stream(sql`SELECT generate_series(1, 3) n`, { ...scalar, batchSize: 2 }))
  const outcomes = new Set()
  for (let bytes = 1; bytes < 480; bytes += 7) {
    proxy.cutAfterBytes = Infinity
    await eventually(async () => (await db.health()).ok).toBe(true)
    proxy.cutAfterBytes = bytes
    outcomes.add(await read().then(String, (error) => error.code))
  }
  expect([...outcomes]).toEqual(['connection_lost', '1,2,3'])
  expect(lent(db)).toBe(0)
})

test('a server that accepts and never answers times out', async () => {
  const proxy = Object.assign(await openProxy(fixture.url), { isSilent: true })
  const db = fixture.open({ url: proxy.url, acquireTimeoutMs: 50 })
  expect(await failureOf(db.query(PID))).toSatisfy(isTransient)
  await eventually(() => db.pool.totalCount).toBe(0)
})

test('a database that does not exist is not transient', async () => {
  const url = Object.assign(new URL(fixture.url), { pathname: '/absent' }).href
  const error = await failureOf(fixture.open({ url }).query(PID))
  expect([error.code, isTransient(error)]).toEqual(['3D000', false])
})

test('queries and listeners work again by themselves after a restart', async () => {
  const server = await startPostgres({ binDir: process.env.TEST_BIN_DIR })
  onTestFinished(() => server.stop())
  const db = fixture.open({ url: server.url })
  const [onMessage, onReconnect] = [vi.fn(), vi.fn()]
  await db.listen('news', onMessage, { onReconnect })
  await db.query(PID)
  await server.restart('immediate')
  await eventually(() => onReconnect).toHaveBeenCalledOnce()
  await db.notify('news', 'back')
  await eventually(() => onMessage.mock.calls).toEqual([['back']])

  await server.stop()
  await eventually(() => db.pool.totalCount).toBe(0)
  const { ok, error } = await db.health()
  expect([ok, error.code, isTransient(error)]).toEqual([false, 'connection_failed', true])
  await expect(db.listen('more', onMessage)).rejects.toSatisfy(isTransient)
})
