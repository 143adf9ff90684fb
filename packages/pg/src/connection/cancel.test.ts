import { collect, eventually, failureOf, openProxy } from '@qbe-kit/dev/testing'
import { getEventListeners } from 'node:events'
import { sql } from '@qbe-kit/sql'
import { describe, expect, test } from 'vitest'
import { isTransient, toQueryable } from '../index.ts'
import { lent, PID, scalar, useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const reason = new Error('gone away')
const SLEEP = sql`SELECT pg_sleep(600)`
const SLEEPERS = sql`SELECT pid FROM pg_stat_activity
  WHERE datname = current_database() AND wait_event = 'PgSleep'`
const sleepers = () => eventually(() => fixture.admin.query(SLEEPERS))

/** Starts a call that sleeps on the server, and aborts it there. */
async function abortWhileRunning(call, beforeAbort = () => undefined) {
  const controller = new AbortController()
  const failure = failureOf(call({ signal: controller.signal }))
  await sleepers().toHaveLength(1)
  beforeAbort()
  controller.abort(reason)
  expect(await failure).toBe(reason)
}

describe('waiting for a connection', () => {
  const occupy = async (db) => {
    const stream = db.stream(sql`SELECT generate_series(1, 9)`, { batchSize: 1 })
    await stream.next()
    return () => stream.return()
  }

  test('the queue is bounded, and an abort frees a place in it', async () => {
    const db = fixture.open({ max: 1, maxWaiting: 1 })
    const free = await occupy(db)
    const controller = new AbortController()
    const aborted = failureOf(db.query(PID, controller))
    const refusal = await failureOf(db.query(PID))
    expect([refusal.code, isTransient(refusal)]).toEqual(['pool_exhausted', true])
    controller.abort(reason)
    expect(await aborted).toBe(reason)
    const admitted = db.query(PID)
    await free()
    expect(await admitted).toHaveLength(1)
  })

  test("times out, also on the user's pool, and leaks nothing", async () => {
    const pool = fixture.pool({ max: 1 })
    const db = fixture.open({ url: undefined, pool, acquireTimeoutMs: 20 })
    const taken = await pool.connect()
    for (let round = 0; round < 3; round++) {
      const error = await failureOf(db.query(PID))
      expect([error.code, isTransient(error)]).toEqual(['acquire_timeout', true])
    }
    expect(pool.waitingCount).toBe(1)
    taken.release()
    expect(lent(db)).toBe(0)
  })

  test('an abort just after the call keeps the statement from being sent', async () => {
    const db = fixture.open()
    const pid = await db.one(PID)
    const controller = new AbortController()
    const failure = failureOf(db.query(SLEEP, controller))
    controller.abort(reason)
    expect(await failure).toBe(reason)
    expect(await db.one(PID)).toEqual(pid)
  })

  test('a signal that is already aborted opens no connection', async () => {
    const db = fixture.open()
    const options = { signal: AbortSignal.abort(reason) }
    await expect(db.query(PID, options)).rejects.toBe(reason)
    await expect(db.stream(PID, options).next()).rejects.toBe(reason)
    await expect(db.transaction(() => 1, options)).rejects.toBe(reason)
    expect(db.pool.totalCount).toBe(0)
  })
})

describe('cancelling', () => {
  test.each([
    ['query', (db, options) => db.query(SLEEP, options)],
    ['stream', (db, options) => collect(db.stream(SLEEP, options))],
    ['transaction', (db, options) => db.transaction((tx) => tx.query(SLEEP), options)],
    ['stream in one', (db, options) => db.transaction((tx) => collect(tx.stream(SLEEP, options)))],
  ])('a %s stops on the server, and its connection is not reused', async (_, call) => {
    const db = fixture.open({ max: 1 })
    const before = await db.one(PID, scalar)
    await abortWhileRunning((options) => call(db, options))
    await sleepers().toEqual([])
    expect(await db.one(PID, scalar)).not.toBe(before)
  })

  test.each([
    ['query', (db, options) => db.query(SLEEP, options)],
    ['stream', (db, options) => collect(db.stream(SLEEP, options))],
  ])("a %s on the user's client leaves it usable", async (_, call) => {
    const client = toQueryable(await fixture.client())
    const before = await client.one(PID, scalar)
    await abortWhileRunning((options) => call(client, options))
    expect(await client.one(PID, scalar)).toBe(before)
  })

  test('a request that gets lost is repeated', async () => {
    const proxy = Object.assign(await openProxy(fixture.url), { cancelsToDrop: 1 })
    await abortWhileRunning((options) => fixture.open({ url: proxy.url }).query(SLEEP, options))
    await sleepers().toEqual([])
  })

  test("a late request never hits the client's next query", async () => {
    const proxy = Object.assign(await openProxy(fixture.url), { cancelDelayMs: 300 })
    const client = await fixture.client(proxy.url)
    const blocker = await fixture.client()
    await blocker.query('SELECT pg_advisory_lock(1)')
    const controller = new AbortController()
    const failure = failureOf(
      toQueryable(client).query(sql`SELECT pg_advisory_lock(1)`, controller),
    )
    await eventually(() => fixture.running('pg_advisory_lock')).toHaveLength(1)
    const next = client.query('SELECT pg_sleep(0.8)')
    controller.abort(reason)
    await blocker.query('SELECT pg_advisory_unlock(1)')
    expect(await failure).toBe(reason)
    expect((await next).rowCount).toBe(1)
  })

  test("aborting a statement that waits behind the user's own cancels nothing", async () => {
    const client = await fixture.client()
    const own = client.query('SELECT pg_sleep(0.3)')
    const controller = new AbortController()
    const failure = failureOf(toQueryable(client).query(SLEEP, controller))
    setImmediate(() => controller.abort(reason))
    expect(await failure).toBe(reason)
    expect((await own).rowCount).toBe(1)
    expect(await toQueryable(client).query(PID)).toHaveLength(1)
  })

  test('aborting after the end does nothing, and no listener is left', async () => {
    const db = fixture.open({ max: 1 })
    const controller = new AbortController()
    const options = { ...scalar, signal: controller.signal }
    const pids = await Promise.all(Array.from({ length: 20 }, () => db.one(PID, options)))
    await collect(db.stream(PID, options))
    expect(getEventListeners(controller.signal, 'abort')).toEqual([])
    controller.abort()
    expect(await db.one(PID, scalar)).toBe(pids[0])
  })

  test.each([
    ['pool', (db) => (options) => db.query(SLEEP, options)],
    ['transaction', (db) => (options) => db.transaction((tx) => tx.query(SLEEP, options))],
    ['client', (_, client) => (options) => toQueryable(client).query(SLEEP, options)],
  ])('a %s rejects though the server has gone silent', async (_, callOn) => {
    const proxy = await openProxy(fixture.url)
    const db = fixture.open({ url: proxy.url })
    const call = callOn(db, await fixture.client(proxy.url))
    await abortWhileRunning(call, () => void (proxy.isSilent = true))
    await eventually(() => db.pool.totalCount).toBe(0)
    await fixture.kill(await fixture.admin.one(SLEEPERS, scalar))
  })

  test('under load, aborts at any moment harm no other call', async () => {
    const db = fixture.open({ max: 3 })
    const echo = (n, options) => db.one(sql`SELECT ${n}::int FROM pg_sleep(0.003)`, options)
    const client = async (id) => {
      for (let n = 0; n < 12; n++) {
        const signal = AbortSignal.timeout((id + n) % 9)
        const outcome = await echo(n, { ...scalar, signal }).catch((error) => error)
        expect([n, signal.reason]).toContain(outcome)
        expect(await echo(n, scalar)).toBe(n)
      }
    }
    await Promise.all([0, 1, 2, 3].map(client))
    await eventually(() => lent(db)).toBe(0)
  })
})
