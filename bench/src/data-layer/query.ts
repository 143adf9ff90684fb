import assert from 'node:assert/strict'
import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { alternate, report, timed, type Contender } from './measure.ts'

const CALLS = 3000

/** What `query`, with a signal, adds to `pool.query` for a lookup by key. */
export async function benchmarkQuery(db: Database, count: number): Promise<void> {
  const { signal } = new AbortController()
  const lookingUp = (find: (id: number) => Promise<unknown[]>): Contender => {
    let calls = 0
    return () =>
      timed(async () => {
        const id = (calls++ % count) + 1
        const [row] = (await find(id)) as { id: number }[]
        assert.equal(row?.id, id)
      })
  }
  const ms = await alternate(CALLS, {
    query: lookingUp((id) => db.query(sql`SELECT * FROM sample WHERE id = ${id}`, { signal })),
    bare: lookingUp(async (id) => {
      return (await db.pool.query<object>('SELECT * FROM sample WHERE id = $1', [id])).rows
    }),
  })
  const [query, bare] = [ms.query * 1000, ms.bare * 1000]
  console.log(`query ${query.toFixed(0)} µs, pool.query ${bare.toFixed(0)} µs`)
  report(
    'query - pool.query',
    `${(query - bare).toFixed(0)} µs`,
    'at most 50 µs',
    query - bare <= 50,
  )
}
