import { collect, eventually, failureOf, openProxy } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createDatabase, toQueryable } from '../index.ts'
import { lent, PID, scalar, useDatabase } from '../testing/database.ts'
import { hasSentAhead } from './pg-internals.ts'

const fixture = useDatabase()
const SLEEP = sql`SELECT pg_sleep(600)`
const ROW = sql`SELECT ${'né'}::text AS word, 7 AS n, date '2024-02-29' AS day`
const EXPECTED = { word: 'né', n: 7, day: '2024-02-29' }
const busy = () =>
  fixture.admin.execute(sql`SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event = 'PgSleep'`)

function open(config) {
  const db = createDatabase({ pool: fixture.pool(config), acquireTimeoutMs: 30_000 })
  onTestFinished(() => db.close())
  return db
}

async function cancel(call) {
  const controller = new AbortController()
  const failure = failureOf(call(controller))
  await eventually(busy).toBe(1)
  controller.abort()
  expect(await failure).toBe(controller.signal.reason)
  await eventually(busy).toBe(0)
}

const OPTIONS = {
  query_timeout: 30_000,
  statement_timeout: 30_000,
  lock_timeout: 30_000,
  idle_in_transaction_session_timeout: 30_000,
  binary: true,
  types: { getTypeParser: () => () => 'theirs' },
  client_encoding: 'latin1',
  options: '-c DateStyle=German -c client_encoding=LATIN1',
  application_name: 'theirs',
  fallback_application_name: 'theirs',
  keepAlive: true,
  enableChannelBinding: true,
  stream: () => new Socket(),
  Client: class extends pg.Client {},
  pipeline: true,
  max: 1,
  min: 1,
  maxUses: 1,
  maxLifetimeSeconds: 0.01,
  idleTimeoutMillis: 1,
  connectionTimeoutMillis: 30_000,
  allowExitOnIdle: true,
  onConnect: (client) => client.query('SET extra_float_digits = 0'),
  verify: (client, done) => client.query('SELECT 1', (error) => done(error)),
  log: () => undefined,
}

test.each(Object.keys(OPTIONS))('a pool with %s', async (name) => {
  const db = open({ [name]: OPTIONS[name] })
  expect(await db.one(ROW)).toEqual(EXPECTED)
  for (let n = 0; n < 2; n++) expect(await db.one(ROW, { prepare: true })).toEqual(EXPECTED)
  expect(await collect(db.stream(ROW))).toEqual([EXPECTED])
  expect(await db.transaction((tx) => collect(tx.stream(ROW)))).toEqual([EXPECTED])
  await expect(collect(db.stream(sql`SELECT 1 / 0`))).rejects.toMatchObject({ code: '22012' })

  const copying = db.transaction(async (tx) => {
    await tx.execute(sql`CREATE TEMP TABLE words (word text) ON COMMIT DROP`)
    await tx.copyFrom('words', ['word'], [['né']])
    return tx.one(sql`TABLE words`, scalar)
  })
  if (name === 'pipeline') await expect(copying).rejects.toThrow(/pipeline option, copyFrom/)
  else expect(await copying).toBe('né')

  await cancel((options) => db.query(SLEEP, options))
  await cancel((options) => collect(db.stream(SLEEP, options)))
  await eventually(() => lent(db)).toBe(0)
})

describe('query_timeout', () => {
  const TIMED_OUT = { code: '57014', message: expect.stringContaining('(query_timeout)') }

  test.each([
    ['query', (db) => db.query(SLEEP)],
    ['stream', (db) => collect(db.stream(SLEEP))],
    ['transaction', (db) => db.transaction((tx) => tx.query(SLEEP))],
  ])('cancels a slow %s on the server', async (_, call) => {
    await expect(call(open({ query_timeout: 300 }))).rejects.toMatchObject(TIMED_OUT)
    await eventually(busy).toBe(0)
  })

  test('is read from a URL, leaves a client usable, and can be lifted', async () => {
    const client = await fixture.client(`${fixture.url}?query_timeout=300`)
    await expect(toQueryable(client).query(SLEEP)).rejects.toMatchObject(TIMED_OUT)
    await expect(collect(toQueryable(client).stream(SLEEP))).rejects.toMatchObject(TIMED_OUT)
    await toQueryable(client, { queryTimeout: false }).query(sql`SELECT pg_sleep(0.4)`)
    await expect(client.query('SELECT pg_sleep(0.4)')).rejects.toThrow('Query read timeout')
  })

  test("in a COPY counts the server's time and not the source's", async () => {
    const db = open({ query_timeout: 500 })
    await fixture.admin.execute(sql`CREATE TABLE timed (n int)`)
    async function* slow() {
      yield [await sleep(700, 1)]
    }
    expect(await db.copyFrom('timed', ['n'], slow())).toBe(1)
    await fixture.admin.transaction(async (tx) => {
      await tx.execute(sql`LOCK timed`)
      await expect(db.copyFrom('timed', ['n'], [[2]])).rejects.toMatchObject(TIMED_OUT)
    })
    expect(await fixture.count('timed')).toBe(1)
  })

  test('nothing is written to a connection after its call has ended', async () => {
    const db = open({ query_timeout: 500, max: 1 })
    await db.execute(sql`CREATE TABLE quiet (n int)`)
    await failureOf(collect(db.stream(sql`SELECT 1 / 0`)))
    await failureOf(collect(db.stream(sql`INSERT INTO quiet VALUES (1 / 0) RETURNING n`)))
    await failureOf(db.copyFrom('quiet', ['n'], [['x']]))
    const client = await db.pool.connect()
    const before = client.connection.stream.bytesWritten
    await sleep(700)
    expect(client.connection.stream.bytesWritten).toBe(before)
    client.release()
  })
})

test.each(['query_timeout', 'statement_timeout', 'idle_in_transaction_session_timeout'])(
  'a stream outlasts %s',
  async (name) => {
    const numbers = sql`SELECT n FROM generate_series(1, 12) AS n WHERE pg_sleep(n * 0 + 0.05) IS NOT NULL`
    const seen = []
    for await (const n of open({ [name]: 500 }).stream(numbers, { ...scalar, batchSize: 1 })) {
      if (seen.push(n) === 1) await sleep(600)
    }
    expect(seen).toHaveLength(12)
  },
)

test("a cancel goes through the pool's stream", async () => {
  const { port } = new URL((await openProxy(fixture.url)).url)
  const unused = await openProxy(fixture.url)
  unused.isSilent = true
  let made = 0
  function stream() {
    const socket = new Socket()
    made++
    const connect = socket.connect.bind(socket)
    return Object.assign(socket, { connect: () => connect(Number(port), '127.0.0.1') })
  }
  const db = open({ connectionString: unused.url, stream })
  await cancel((options) => db.query(SLEEP, options))
  expect(made).toBeGreaterThan(1)
  const client = await db.pool.connect()
  made = 0
  await cancel((options) => toQueryable(client).query(SLEEP, options))
  client.release()
  expect(made).toBeGreaterThan(0)
})

describe('on a pipelined client', () => {
  async function pipelined() {
    const client = await fixture.pool({ pipeline: true }).connect()
    onTestFinished(() => client.release())
    return client
  }

  test("an abort cancels our statement and none of the user's", async () => {
    const client = await pipelined()
    await cancel((options) => toQueryable(client).query(SLEEP, options))
    const own = client.query('SELECT pg_sleep(0.3)')
    await failureOf(toQueryable(client).query(PID, { signal: AbortSignal.timeout(50) }))
    expect((await own).rowCount).toBe(1)
  })

  test('a stream needs a transaction, and says so', async () => {
    const client = await pipelined()
    await expect(toQueryable(client).stream(ROW).next()).rejects.toMatchObject({
      code: 'invalid_argument',
      message: expect.stringContaining('pipeline'),
    })
    await client.query('BEGIN')
    expect(await collect(toQueryable(client).stream(ROW))).toEqual([EXPECTED])
    await client.query('COMMIT')
  })
})

test("somebody else's stray Sync fails the call, and closes the connection", async () => {
  const db = open({ max: 1 })
  const pid = await db.one(PID, scalar)
  db.pool.once('acquire', (client) => client.connection.sync())
  await expect(db.query(ROW)).rejects.toMatchObject({ code: 'connection_lost' })
  expect(await db.one(PID, scalar)).not.toBe(pid)
  expect(await db.query(sql`-- nothing`)).toEqual([])
})

describe('what is refused by name', () => {
  class Old {
    query() {}
    connect() {}
    setTypeParser() {}
  }
  class Native extends Old {
    isConnected() {}
    getTransactionStatus() {}
  }

  test.each([
    [/before 8\.21/, new pg.Pool({ Client: Old })],
    [/before 8\.21/, new Old()],
    [/pg-native/, new pg.Pool({ Client: Native })],
    [/pg-native/, new Native()],
    [/stream option/, new pg.Pool({ stream: new Socket() })],
    [/connection option/, new pg.Pool({ connection: new pg.Connection() })],
    [/replication/, new pg.Client({ replication: 'database' })],
    [/postgres\.js/, Object.assign(() => undefined, { unsafe() {}, begin() {} })],
    [/Prisma/, { $queryRaw() {} }],
  ])('%s', (message, source) => {
    expect(() => toQueryable(source)).toThrow(message)
    expect(() => createDatabase(source)).toThrow('setTypeParser' in source ? 'Client' : message)
  })

  test('a client that only shows itself when it is lent goes back to its pool', async () => {
    const db = open({ onConnect: (client) => (client.connectionParameters.replication = 'true') })
    await expect(db.query(ROW)).rejects.toThrow('replication')
    expect(lent(db)).toBe(0)
  })
})

describe('what would silently go wrong', () => {
  test.each(['connectionString', 'host', 'database'])("refuses pg's option %s", (name) => {
    expect(() => createDatabase({ [name]: 'elsewhere' })).toThrow(`${name} is an option of pg.Pool`)
  })

  test("names the way for Neon's Pool, which has an old pg inside", () => {
    class Client {
      get neonConfig() {
        return {}
      }
    }
    const pool = Object.assign(new pg.Pool(), { Client })
    expect(() => createDatabase(pool)).toThrow(/neondatabase.*Give a pg.Pool on the same URL/)
  })

  test('takes a pipelined client to have sent ahead when pg does not say', () => {
    expect(hasSentAhead({ pipeline: true })).toBe(true)
    expect(hasSentAhead({ pipeline: true, _sentQueryQueue: [{}] })).toBe(true)
    expect(hasSentAhead({ pipeline: true, _sentQueryQueue: [] })).toBe(false)
    expect(hasSentAhead({})).toBe(false)
  })
})
