import { defineQbe, scalar, sqlHelper } from '@qbe-kit/core'
import { collect, eventually, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { expect, it, onTestFinished } from 'vitest'
import { createSearch } from '../../index.ts'

const { db: admin, url, run } = await openDatabase()
await run(
  `CREATE TYPE status AS ENUM ('live')`,
  'CREATE TABLE docs (id int PRIMARY KEY, tenant int, status status)',
  `INSERT INTO docs SELECT n, n % 4, 'live' FROM generate_series(1, 10000) AS n`,
)
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: {
    status: scalar('status'),
    sleep: sqlHelper((seconds) => sql`(SELECT pg_sleep(${seconds})) IS NOT NULL`, {
      type: 'float',
    }),
  },
})
const searchOn = (db) =>
  createSearch(docs, {
    db,
    select: sql`id, tenant`,
    scope: (tenant) => sql`tenant = ${tenant}`,
    limits: { timeout: 50_000 },
    onError() {},
  })

function searchWith(options) {
  const pool = new pg.Pool({ connectionString: url, connectionTimeoutMillis: 50_000, ...options })
  onTestFinished(() => pool.end())
  return searchOn(pool)
}

it('gives each tenant its own rows after failed exports on a pool with query_timeout', async () => {
  const search = searchWith({ max: 2, query_timeout: 1000 })
  for (let n = 0; n < 20; n++) {
    const error = await failureOf(collect(search.stream({ criteria: { status: 'lvie' } }, 0)))
    expect(error.code).toBe('invalid_input')
  }
  const end = Date.now() + 1300
  async function searchAs(tenant) {
    do {
      const { hits } = await search.find({ criteria: { sleep: 0.01 }, limit: 2 }, tenant)
      expect(hits.map(({ row }) => row.tenant)).toEqual([tenant, tenant])
    } while (Date.now() < end)
  }
  await Promise.all([0, 1, 2, 3].map(searchAs))
})

it('lets an export outlast query_timeout, and cancels a find that does', async () => {
  const search = searchWith({ query_timeout: 500 })
  let count = 0
  for await (const row of search.stream({}, 1))
    if (row.tenant === 1 && ++count === 1) await sleep(700)
  expect(count).toBe(2500)
  expect((await failureOf(search.find({ criteria: { sleep: 600 } }, 1))).code).toBe('timeout')
  await eventually(() =>
    admin.execute(sql`SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND wait_event = 'PgSleep'`),
  ).toBe(0)
})

it('searches and exports on a pipelined pool', async () => {
  const search = searchWith({ pipeline: true })
  expect((await search.count({}, 1)).count).toBe(2500)
  expect(await collect(search.stream({}, 1))).toHaveLength(2500)
})

it('names a db that it cannot use', async () => {
  const old = new pg.Pool({ Client: Object })
  expect(await failureOf(searchOn(() => old).find({}, 1))).toMatchObject({
    retryable: false,
    message: expect.stringContaining('pg before 8.21'),
  })
})
