import { collect, eventually } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { toQueryable } from '../index.ts'
import { lent, PID, scalar, useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const series = (count) => sql`SELECT generate_series(1, ${count}::bigint)::int AS n`
const ENDLESS = series(1e12)
const CURSORS = sql`SELECT name FROM pg_cursors WHERE name <> ''`
const reason = new Error('gone away')

describe.each([
  ['a database', (work) => work(fixture.open({ max: 1 }))],
  ['a transaction', (work) => fixture.open().transaction(work)],
  ['a client', async (work) => work(toQueryable(await fixture.client()))],
])('on %s', (_, on) => {
  test.each([0, 1, 3, 4, 6])('yields %i rows, after the columns', (count) =>
    on(async (db) => {
      const onColumns = vi.fn()
      const all = await collect(db.stream(series(count), { batchSize: 3, onColumns }))
      expect(all).toEqual(await db.query(series(count)))
      expect(onColumns.mock.calls).toEqual([[['n']]])
    }),
  )

  test('reads only what is asked for, and a break frees the cursor', () =>
    on(async (db) => {
      for await (const n of db.stream(ENDLESS, scalar)) if (n === 2500) break
      expect(await db.query(CURSORS)).toEqual([])
    }))

  test('an abort frees the cursor of a consumer that has stalled', () =>
    on(async (db) => {
      const controller = new AbortController()
      const stream = db.stream(ENDLESS, controller)
      await stream.next()
      controller.abort(reason)
      await eventually(() => db.query(CURSORS)).toEqual([])
      await expect(stream.next()).rejects.toBe(reason)
    }))

  test('a bad row is numbered across batches, and frees the cursor', () =>
    on(async (db) => {
      const options = { row: z.object({ n: z.number().max(4) }), batchSize: 3 }
      await expect(collect(db.stream(ENDLESS, options))).rejects.toThrow(/^Row 5, column "n": /)
      expect(await db.query(CURSORS)).toEqual([])
    }))

  test("the server's error ends the loop", async () => {
    const failing = sql`SELECT 1 / (5 - n) FROM (${series(9)}) numbers`
    const reading = on((db) => collect(db.stream(failing, { batchSize: 2 })))
    await expect(reading).rejects.toMatchObject({ code: '22012' })
  })
})

test('errors before the first row and after the last leave the connection usable', async () => {
  const db = fixture.open({ max: 1 })
  const pid = await db.one(PID)
  await db.execute(sql`CREATE TABLE deferred (n int UNIQUE DEFERRABLE INITIALLY DEFERRED)`)
  const late = db.stream(sql`INSERT INTO deferred VALUES (1), (1) RETURNING n`)
  await expect(collect(late)).rejects.toMatchObject({ code: '23505' })
  await expect(collect(db.stream(sql`SELEKT`))).rejects.toMatchObject({ code: '42601' })
  await expect(db.stream(PID, { batchSize: 0 }).next()).rejects.toThrow(/^batchSize /)
  expect(await db.one(PID)).toEqual(pid)
})

test('a stream that is never started takes no connection', () => {
  const db = fixture.open()
  db.stream(ENDLESS)
  expect(lent(db)).toBe(0)
})

test('a transaction can run statements inside the loop; a bare client says it cannot', async () => {
  const doubled = async (db) => {
    const results = []
    for await (const n of db.stream(series(3), { ...scalar, batchSize: 2 })) {
      results.push(await db.one(sql`SELECT ${n} * 2`, scalar))
    }
    return results
  }
  expect(await fixture.open().transaction(doubled)).toEqual([2, 4, 6])
  const client = toQueryable(await fixture.client())
  await expect(doubled(client)).rejects.toMatchObject({ code: 'connection_busy' })
})

test('a statement that writes is streamed too, and a break commits it', async () => {
  const db = fixture.open()
  await db.execute(sql`CREATE TABLE written (n int)`)
  const insert = sql`INSERT INTO written ${series(5)} RETURNING n`
  const inWith = sql`WITH made AS (${insert}) TABLE made`
  expect(await collect(db.stream(inWith, { ...scalar, batchSize: 2 }))).toEqual([1, 2, 3, 4, 5])
  for await (const n of db.stream(insert, { ...scalar, batchSize: 2 })) if (n === 1) break
  expect([await fixture.count('written'), lent(db)]).toEqual([10, 0])
})

test("the user's own query on a bare client waits, and outlives a stream that fails", async () => {
  const client = await fixture.client()
  await client.query('CREATE TABLE kept (n int)')
  const failing = sql`SELECT 1 / (5 - n) FROM (${series(9)}) numbers`
  const stream = toQueryable(client).stream(failing, { batchSize: 2 })
  await stream.next()
  const own = client.query('INSERT INTO kept VALUES (1)')
  await expect(collect(stream)).rejects.toMatchObject({ code: '22012' })
  await own
  expect(await fixture.count('kept')).toBe(1)
})
