import { defineQbe, scalar } from '@qbe-kit/core'
import { startPostgres } from '@qbe-kit/dev'
import { eventually, failureOf, openProxy } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { afterAll, describe, expect, it, onTestFinished } from 'vitest'
import { createExportHandler, createSearch } from '../../index.ts'
import { serve } from './testing/http.ts'

// A server of its own, since it is restarted.
const server = await startPostgres({ binDir: process.env.TEST_BIN_DIR, settings: { fsync: 'off' } })
const admin = createDatabase(server.url)
afterAll(async () => {
  await admin.close()
  await server.stop('immediate')
})
await admin.execute(sql`CREATE TABLE docs AS
  SELECT id, id % 5 AS kind, md5(id::text) AS name FROM generate_series(1, 5000) AS id`)
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: { kind: scalar('kind', { type: 'int', facet: 'values' }) },
})

async function connect() {
  const proxy = await openProxy(server.url)
  const pool = new pg.Pool({ connectionString: proxy.url, max: 4, application_name: 'search' })
  onTestFinished(() => pool.end())
  const search = createSearch(docs, { db: pool, select: sql`id, name`, onError() {} })
  return { proxy, search, lent: () => pool.totalCount - pool.idleCount }
}

const FAULTS = {
  'backends are killed': () =>
    admin.execute(
      sql`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'search'`,
    ),
  'PostgreSQL restarts': () => server.restart('fast'),
  'PostgreSQL crashes': () => server.restart('immediate'),
  'a connection is cut mid-result': (proxy) => (proxy.cutAfterBytes = 700),
}

it.each(Object.entries(FAULTS))('under load, when %s', async (_, fault) => {
  const { proxy, search, lent } = await connect()
  const client = await serve(search)
  const input = { criteria: { kind: 3 } }
  const calls = ['find', 'count', 'facets']
  const right = await Promise.all(calls.map((call) => client[call].query(input)))
  const outcomes = []
  let isRunning = true
  const load = Array.from({ length: 9 }, async (_, at) => {
    while (isRunning) {
      await client[calls[at % 3]].query(input).then(
        (answer) =>
          outcomes.push(
            JSON.stringify(answer) === JSON.stringify(right[at % 3]) ? 'right' : 'wrong',
          ),
        (error) => outcomes.push(JSON.parse(error.message).code),
      )
    }
  })
  try {
    await eventually(async () => {
      await fault(proxy)
      return outcomes
    }).toContain('unavailable')
    const since = outcomes.length
    await eventually(() => outcomes.slice(since).slice(-50)).toEqual(Array(50).fill('right'))
  } finally {
    isRunning = false
    await Promise.all(load)
  }
  expect(new Set(outcomes)).toEqual(new Set(['right', 'unavailable']))
  await eventually(lent).toBe(0)
})

describe('an export', () => {
  const start = (search, options, init) =>
    createExportHandler(search, options)(new Request('http://localhost/docs.csv', init))

  it('frees its connection when the client stalls, and then fails', async () => {
    const { search, lent } = await connect()
    const response = await start(search, { stallTimeout: 300 })
    expect(lent()).toBe(1)
    await eventually(lent).toBe(0)
    expect((await failureOf(response.text())).message).toMatch('read nothing for 300 ms')
  })

  it.each(['cancels the body', 'aborts the request'])(
    'frees it when the client %s',
    async (how) => {
      const { search, lent } = await connect()
      const leaving = new AbortController()
      const response = await start(search, { stallTimeout: 600_000 }, { signal: leaving.signal })
      expect(lent()).toBe(1)
      if (how === 'cancels the body') await response.body.cancel()
      else leaving.abort()
      await eventually(lent).toBe(0)
    },
  )

  it.each(Object.entries(FAULTS))('never looks complete when %s', async (_, fault) => {
    const { proxy, search, lent } = await connect()
    await eventually(async () => (await admin.health()).ok).toBe(true)
    const response = await start(search)
    await fault(proxy)
    expect(await failureOf(response.text())).toMatchObject({ code: 'unavailable' })
    await eventually(lent).toBe(0)
  })
})
