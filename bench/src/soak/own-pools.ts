import { defineQbe, QbeError, scalar, sqlHelper } from '@qbe-kit/core'
import type { Database } from '@qbe-kit/pg'
import { createSearch, type Search } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { judge, type Outcome } from './requests.ts'

const TENANTS = 8
const ROWS_EACH = 1500

/** Small pools, so that each connection passes between tenants all the time. */
const POOLS: pg.PoolConfig[] = [
  { query_timeout: 400 },
  { query_timeout: 400, pipeline: true },
  { statement_timeout: 400, idle_in_transaction_session_timeout: 400, maxUses: 25 },
  {
    query_timeout: 400,
    stream: () => new Socket(),
    binary: true,
    types: { getTypeParser: () => () => 'theirs' },
    options: '-c extra_float_digits=0 -c DateStyle=SQL,DMY',
  } as pg.PoolConfig,
]

const docs = defineQbe({
  table: 'tenant_docs',
  key: 'id',
  helpers: {
    status: scalar('status'),
    weight: scalar('weight', { type: 'float' }),
    sleep: sqlHelper((seconds) => sql`(SELECT pg_sleep(${seconds})) IS NOT NULL`, {
      type: 'float',
    }),
  },
})

const idsOf = (tenant: number, count: number): number[] =>
  Array.from({ length: count }, (_, at) => at * TENANTS + tenant)

async function attempt(search: Search<number>, tenant: number, kind: number): Promise<Outcome> {
  if (kind < 28) {
    const first = await search.find({ orderBy: ['weight'], limit: 5 }, tenant)
    const cursor = first.nextCursor
    const second = await search.find({ orderBy: ['weight'], limit: 5, cursor }, tenant)
    const ids = [...first.hits, ...second.hits].map(({ row }) => (row as { id: number }).id)
    return judge(ids, idsOf(tenant, 10))
  }
  if (kind < 32) return judge((await search.count({}, tenant)).count, ROWS_EACH)
  if (kind < 39) {
    // One export is slower than every time limit, one is left, and the others fail in the database.
    const criteria = kind < 34 ? {} : { status: 'lvie' }
    const ids = []
    for await (const row of search.stream({ criteria, orderBy: ['weight'] }, tenant)) {
      if (ids.push((row as { id: number }).id) > 1) continue
      if (kind === 32) return judge(ids, [tenant])
      await sleep(500)
    }
    return kind < 34 ? judge(ids, idsOf(tenant, ROWS_EACH)) : 'wrong'
  }
  const signal = kind === 39 ? undefined : AbortSignal.timeout(kind - 39)
  await search.find({ criteria: { sleep: 60 } }, tenant, { signal })
  return 'wrong'
}

function outcomeOf(error: unknown, kind: number): Outcome {
  const code = error instanceof QbeError ? error.code : undefined
  if (code === 'invalid_input' && kind >= 34 && kind < 39) return 'refused'
  if (code === 'cancelled' && kind > 39) return 'left'
  if (code === 'timeout' || code === 'unavailable') return 'unavailable'
  console.error(error)
  return 'wrong'
}

export interface OwnPools {
  /** Makes the nth exchange, as one tenant, and checks whose rows it got. */
  exchange(n: number): Promise<Outcome>
  /** Connections that have not come back to their pool. */
  lent(): number
  close(): Promise<unknown>
}

/** Scoped searches on pools of the user's own, with the options of pg that touch a connection. */
export async function openOwnPools(admin: Database, connectionString: string): Promise<OwnPools> {
  await admin.execute(sql`CREATE TYPE tenant_status AS ENUM ('live')`)
  await admin.execute(sql`
    CREATE TABLE tenant_docs AS
    SELECT id, id % ${sql.escape(TENANTS)} AS tenant, 'live'::tenant_status AS status,
      id / 3::float8 AS weight
    FROM generate_series(0, ${sql.escape(TENANTS * ROWS_EACH - 1)}) AS id`)
  await admin.execute(sql`CREATE INDEX ON tenant_docs (tenant, weight, id)`)
  const pools = POOLS.map((options) => new pg.Pool({ connectionString, max: 2, ...options }))
  const searches = pools.map((db) =>
    createSearch(docs, {
      db,
      select: sql`id`,
      scope: (tenant: number) => sql`tenant = ${tenant}`,
      onError: () => undefined,
    }),
  ) as unknown as Search<number>[]
  return {
    exchange(n) {
      const kind = n % 43
      const search = searches[n % searches.length] as Search<number>
      const tenant = Math.floor(n / 5) % TENANTS
      return attempt(search, tenant, kind).catch((error: unknown) => outcomeOf(error, kind))
    },
    lent: () => pools.reduce((sum, pool) => sum + pool.totalCount - pool.idleCount, 0),
    close: () => Promise.all(pools.map((pool) => pool.end())),
  }
}
