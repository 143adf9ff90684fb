import { collect, eventually, failureOf } from '@qbe-kit/dev/testing'
import { inspect } from 'node:util'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createDatabase, isTransient, toQueryable } from './index.ts'
import { lent, scalar, useDatabase } from './testing/database.ts'

const fixture = useDatabase()
const series = (count) => sql`SELECT n FROM generate_series(1, ${count}::int) n`

describe('statements', () => {
  test('query, one, maybeOne and execute', async () => {
    const db = fixture.open()
    expect(await db.query(series(2))).toEqual([{ n: 1 }, { n: 2 }])
    expect(await db.one(series(1))).toEqual({ n: 1 })
    expect(await db.maybeOne(series(0))).toBeUndefined()
    expect(await db.execute(sql`CREATE TABLE counted (n int)`)).toBe(0)
    expect(await db.execute(sql`INSERT INTO counted ${series(3)}`)).toBe(3)
    await expect(db.one(series(0))).rejects.toMatchObject({ code: 'no_rows' })
    await expect(db.one(series(2))).rejects.toMatchObject({ code: 'too_many_rows' })
    await expect(db.maybeOne(series(2))).rejects.toMatchObject({ code: 'too_many_rows' })
  })

  test("PostgreSQL's errors stay its own, and the connection is kept", async () => {
    const db = fixture.open()
    const error = await failureOf(db.query(sql`SELECT 1 / 0`))
    expect(error).toBeInstanceOf(pg.DatabaseError)
    expect([error.code, isTransient(error), db.pool.idleCount]).toEqual(['22012', false, 1])
  })

  test('takes one statement, and only as a fragment', async () => {
    const db = fixture.open()
    await expect(db.query(sql`SELECT 1; SELECT 2`)).rejects.toMatchObject({ code: '42601' })
    for (const forged of ['SELECT 1', { text: 'SELECT 1', values: [] }]) {
      await expect(db.query(forged)).rejects.toMatchObject({ code: 'invalid_argument' })
    }
  })

  test('a connection left inside a transaction is not lent again', async () => {
    const db = fixture.open()
    await db.execute(sql`BEGIN`)
    expect(db.pool.totalCount).toBe(0)
  })

  test('prepares only when asked, and recovers from a changed table', async () => {
    const db = fixture.open({ max: 1 })
    const prepared = () => db.query(sql`SELECT statement FROM pg_prepared_statements`, scalar)
    const select = (id) => sql`SELECT * FROM changing WHERE id = ${id}`
    await db.execute(sql`CREATE TABLE changing AS SELECT 1 AS id`)
    await db.query(select(1))
    expect(await prepared()).toEqual([])
    expect(await db.query(select(1), { prepare: true })).toEqual([{ id: 1 }])
    expect(await db.query(select(2), { prepare: true })).toEqual([])
    expect(await prepared()).toEqual(['SELECT * FROM changing WHERE id = $1'])
    await db.execute(sql`ALTER TABLE changing ADD more int`)
    await expect(db.query(select(1), { prepare: true })).rejects.toMatchObject({ code: '0A000' })
    expect(await db.query(select(1), { prepare: true })).toEqual([{ id: 1, more: null }])
  })

  test('sets nothing on the session', async () => {
    const changed = sql`SELECT name FROM pg_settings WHERE source IN ('client', 'session')`
    expect(await fixture.open().query(changed, scalar)).toEqual(['client_encoding'])
  })
})

describe('onQuery', () => {
  test('reports every kind of statement, without values', async () => {
    const events = []
    const db = fixture.open({ onQuery: (event) => events.push(event) })
    await db.transaction(async (tx) => {
      await tx.execute(sql`CREATE TABLE logged (word text)`)
      await tx.copyFrom('logged', ['word'], [['secret'], ['secret']])
    })
    await collect(db.stream(sql`SELECT * FROM logged WHERE word = ${'secret'}`))
    const error = await failureOf(db.query(sql`SELECT 1 / 0`))
    expect(events.map(({ text, rowCount, error }) => [text, rowCount, error])).toEqual([
      ['BEGIN', 0, undefined],
      ['CREATE TABLE logged (word text)', 0, undefined],
      ['COPY "logged" ("word") FROM STDIN', 2, undefined],
      ['COMMIT', 0, undefined],
      ['SELECT * FROM logged WHERE word = $1', 2, undefined],
      ['SELECT 1 / 0', 0, error],
    ])
    expect(events.every(({ durationMs }) => durationMs > 0)).toBe(true)
    expect(inspect(events)).not.toContain('secret')
  })

  test('gives values when asked, and its failure is only a warning', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined)
    onTestFinished(() => warn.mockRestore())
    const onQuery = vi.fn(() => Promise.reject(new Error('log is full')))
    expect(await fixture.open({ onQuery, logValues: true }).one(series(1))).toEqual({ n: 1 })
    expect(onQuery).toHaveBeenCalledWith(expect.objectContaining({ values: ['1'] }))
    expect(warn).toHaveBeenCalledWith('onQuery failed: log is full')
  })
})

describe('setting up and closing', () => {
  test('reads DATABASE_URL', async () => {
    vi.stubEnv('DATABASE_URL', fixture.url)
    onTestFinished(() => void vi.unstubAllEnvs())
    const name = await fixture.open({ url: undefined }).one(sql`SELECT current_database()`, scalar)
    expect(`/${name}`).toBe(new URL(fixture.url).pathname)
  })

  test.each([
    [{ max: 0 }, /^max /],
    [{ maxWaiting: -1 }, /^maxWaiting /],
    [{ acquireTimeoutMs: Infinity }, /^acquireTimeoutMs /],
    [{ url: 'mysql://me:secret@localhost' }, /^The database URL must start with postgres:\/\/\.$/],
    [{ url: 'postgres://localhost?sslmode=disable', ssl: true }, /replace the ssl option/],
    [{ pool: new pg.Pool(), max: 3 }, /^max cannot be set/],
    [{ row: 'tuple' }, /row option/],
  ])('refuses bad options (%#)', (options, message) => {
    expect(() => createDatabase(options)).toThrow(message)
  })

  test('replaces old connections and closes idle ones', async () => {
    for (const options of [{ maxLifetimeMs: 50 }, { idleTimeoutMs: 50 }]) {
      const db = fixture.open({ idleTimeoutMs: 0, ...options })
      expect(await db.health()).toMatchObject({ ok: true, connections: { waiting: 0 } })
      await eventually(() => db.pool.totalCount).toBe(0)
    }
  })

  test('close lets running and waiting calls finish, and refuses new ones', async () => {
    const db = fixture.open({ max: 1 })
    const calls = [db.one(series(1)), db.transaction((tx) => tx.one(series(1)))]
    const closing = db.close({ timeoutMs: 50_000 })
    await expect(db.query(series(1))).rejects.toMatchObject({ code: 'database_closed' })
    expect(await Promise.all(calls)).toEqual([{ n: 1 }, { n: 1 }])
    await closing
    expect(db.pool.ended).toBe(true)
  })

  test('close cuts off a stream that nobody reads, which then fails', async () => {
    const db = fixture.open({ max: 1 })
    const stream = db.stream(series(10), { batchSize: 1 })
    await stream.next()
    const waiting = failureOf(db.query(series(1)))
    await db.close({ timeoutMs: 20 })
    expect(await waiting).toMatchObject({ code: 'database_closed' })
    await expect(stream.next()).rejects.toMatchObject({ code: 'connection_lost' })
    expect(lent(db)).toBe(0)
  })

  test("leaves the user's pool open", async () => {
    const pool = fixture.pool()
    const db = createDatabase(pool)
    await db.query(series(1))
    await db.close()
    expect((await pool.query('SELECT 1 AS n')).rows).toEqual([{ n: 1 }])
  })
})

describe('toQueryable', () => {
  test("gives the same rows from every source, whatever pg's globals say", async () => {
    const original = pg.types.getTypeParser(23)
    pg.types.setTypeParser(23, () => 'global')
    onTestFinished(() => pg.types.setTypeParser(23, original))
    const pool = fixture.pool()
    const pooled = await pool.connect()
    onTestFinished(() => pooled.release())
    const select = sql`SELECT 1 AS n, '{0.10}'::numeric[] AS prices, date '2024-02-29' AS day`
    const expected = [{ n: 1, prices: ['0.10'], day: '2024-02-29' }]
    for (const source of [fixture.open(), pool, pooled, await fixture.client()]) {
      expect(toQueryable(source)).toBe(toQueryable(source))
      expect(await toQueryable(source).query(select)).toEqual(expected)
      expect(await collect(toQueryable(source).stream(select))).toEqual(expected)
    }
    expect((await pool.query(select.query())).rows[0].day).toBeInstanceOf(Date)
  })

  test.each([undefined, 'postgres://localhost', {}])('refuses %s', (source) => {
    expect(() => toQueryable(source)).toThrow(/^Expected a Database/)
  })
})
