import { collect, eventually, failureOf, openProxy } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { createDatabase, queryAll, toQueryable } from '../index.ts'
import { PID, useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const MEMORY = sql`SELECT current_setting('work_mem') AS memory`
const settings = { work_mem: sql`(30 + 3)::text || 'MB'` }

function open(url = fixture.url) {
  const db = createDatabase({ url, max: 1 })
  onTestFinished(() => db.close())
  return db
}

async function expectLocal(db) {
  const before = await db.query(MEMORY)
  expect(await db.query(MEMORY, { settings })).toEqual([{ memory: '33MB' }])
  expect(await db.query(MEMORY)).toEqual(before)
  const plan = sql`SELECT count(*) FROM generate_series(1, 3)`
  expect(await collect(db.stream(plan, { settings }))).toHaveLength(1)
  expect(await db.query(MEMORY)).toEqual(before)
}

test('settings hold for one statement on a pool, in a transaction and on a client', async () => {
  const db = open()
  await expectLocal(db)
  await db.transaction(async (tx) => {
    await tx.execute(sql`SET LOCAL work_mem = '5MB'`)
    await expectLocal(tx)
  })
  const client = new pg.Client(fixture.url)
  await client.connect()
  onTestFinished(() => client.end())
  await expectLocal(toQueryable(client))
  expect(await collect(toQueryable(client).stream(MEMORY, { settings }))).toEqual([
    { memory: '33MB' },
  ])
  await client.query('BEGIN')
  await expectLocal(toQueryable(client))
})

test('several statements and their settings take one round trip', async () => {
  const proxy = await openProxy(fixture.url)
  const db = open(proxy.url)
  await db.query(PID)
  const before = proxy.roundTrips
  expect(await queryAll(db, [sql`SELECT 1 AS n`, MEMORY], { settings })).toEqual([
    [{ n: 1 }],
    [{ memory: '33MB' }],
  ])
  expect(proxy.roundTrips - before).toBe(1)
})

test("queryAll does not get round an app's own query", async () => {
  const db = open()
  const seen = []
  const query = db.query.bind(db)
  db.query = (fragment) => (seen.push(fragment), query(fragment))
  await queryAll(db, [PID, MEMORY])
  expect(seen).toEqual([PID, MEMORY])
})

test.each([
  ['keeps the connection of a statement that ends in time', 0.3, 30_000, true],
  ['cancels one that does not', 600, 20, false],
])('cancelAfterMs %s', async (_, seconds, cancelAfterMs, isKept) => {
  const db = open()
  const before = await db.one(PID)
  const controller = new AbortController()
  const gate = sql`SELECT 'stale' AS reply FROM pg_sleep(${seconds}), pg_advisory_xact_lock(7)`
  await fixture.admin.transaction(async (tx) => {
    await tx.execute(sql`SELECT pg_advisory_xact_lock(7)`)
    const failure = failureOf(db.query(gate, { signal: controller.signal, cancelAfterMs }))
    await eventually(() =>
      fixture.admin.execute(sql`SELECT FROM pg_stat_activity
        WHERE datname = current_database() AND wait_event IN ('PgSleep', 'advisory')`),
    ).toBe(1)
    controller.abort(new Error('superseded'))
    expect((await failure).message).toBe('superseded')
  })
  const after = await db.one(PID)
  expect(Object.keys(after)).toEqual(Object.keys(before))
  expect(JSON.stringify(after) === JSON.stringify(before)).toBe(isKept)
})
