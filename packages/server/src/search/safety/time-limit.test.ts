import { defineQbe, QbeError, scalar, sqlHelper } from '@qbe-kit/core'
import { eventually, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createSearch } from '../../index.ts'
import { serve } from './testing/http.ts'

const { db: admin, url, run } = await openDatabase()
await run(
  'CREATE TABLE docs (id int PRIMARY KEY, name text)',
  `INSERT INTO docs VALUES (1, 'newt')`,
)
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: {
    name: scalar('name', { facet: true, suggest: true }),
    sleep: sqlHelper((seconds) => sql`pg_sleep(${seconds}) IS NOT NULL`, { type: 'float' }),
  },
})
const searchOn = (db, options) =>
  createSearch(docs, { db, select: sql`id`, limits: { timeout: 50_000 }, onError() {}, ...options })
const sleepers = () =>
  admin.execute(
    sql`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'`,
  )
const endless = { criteria: { sleep: 600 } }

function openPool(options) {
  const pool = new pg.Pool({ connectionString: url, ...options })
  onTestFinished(() => pool.end())
  return pool
}

it('is five seconds by default', async () => {
  const error = await failureOf(searchOn(admin, { limits: {} }).find(endless))
  expect(error.message).toBe('The search took longer than 5000 ms (the timeout limit).')
  await eventually(sleepers).toBe(0)
})

describe.each([
  ['a pg.Pool', () => ({ db: openPool() })],
  ['a transaction', () => ({ around: (_, run) => admin.transaction(run) })],
])('on %s', (_, connect) => {
  it.each(['find', 'count', 'facets', 'suggest'])('%s stops at its limit', async (call) => {
    const client = await serve(searchOn(admin, { ...connect(), limits: { timeout: 300 } }))
    const error = await failureOf(client[call].query({ ...endless, name: 'name' }))
    expect(error.data.code).toBe('GATEWAY_TIMEOUT')
    expect(QbeError.from(error)).toMatchObject({ code: 'timeout', retryable: true })
    await eventually(sleepers).toBe(0)
  })

  it('stops when the HTTP client leaves', async () => {
    const client = await serve(searchOn(admin, connect()))
    const leaving = new AbortController()
    const answer = failureOf(client.find.query(endless, { signal: leaving.signal }))
    await eventually(sleepers).toBe(1)
    leaving.abort()
    await answer
    await eventually(sleepers).toBe(0)
  })
})

it("never cancels another request's query", async () => {
  const search = searchOn(openPool({ max: 2, connectionTimeoutMillis: 50_000 }))
  const input = { criteria: { sleep: 0.004 } }
  async function leaveAtAnyMoment() {
    for (let at = 0; at < 60; at++) {
      const signal = AbortSignal.timeout(at % 12)
      await search.find(input, {}, { signal }).catch(({ code }) => expect(code).toBe('cancelled'))
    }
  }
  async function stay() {
    for (let at = 0; at < 60; at++) expect((await search.find(input)).hits).toHaveLength(1)
  }
  await Promise.all([leaveAtAnyMoment(), leaveAtAnyMoment(), stay(), stay()])
})

it('refuses at once beyond a full queue, and those in it after their wait', async () => {
  const db = createDatabase({ url, max: 1, maxWaiting: 2, acquireTimeoutMs: 3000 })
  onTestFinished(() => db.close())
  const causes = []
  const client = await serve(searchOn(db, { onError: ({ cause }) => causes.push(cause.code) }))
  const errors = await db.transaction(() =>
    Promise.all([1, 2, 3, 4].map(() => failureOf(client.find.query({})))),
  )
  expect(causes).toEqual(['pool_exhausted', 'pool_exhausted', 'acquire_timeout', 'acquire_timeout'])
  for (const error of errors) {
    expect(error.data.code).toBe('SERVICE_UNAVAILABLE')
    expect(QbeError.from(error)).toMatchObject({ code: 'unavailable', retryable: true })
  }
  expect((await client.find.query({})).hits).toHaveLength(1)
})

it('does not wait for ever on a pg.Pool that would', async () => {
  const pool = openPool({ max: 1 })
  const holder = await pool.connect()
  const error = await failureOf(searchOn(pool).find({}))
  holder.release()
  expect(error).toMatchObject({ code: 'unavailable', cause: { code: 'acquire_timeout' } })
})
