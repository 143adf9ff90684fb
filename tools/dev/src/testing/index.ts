import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { afterAll, expect, onTestFinished } from 'vitest'
import { startProxy } from '../proxy.ts'
import { createTestDatabase } from '../test-database.ts'

export { itReadsReleasedUrls, readFixture, restoreFixture } from './contract.ts'

/** A database for one test file, with shorthands for tables of documents. */
export async function openDatabase() {
  const { url, drop } = await createTestDatabase()
  const db = createDatabase(url)
  afterAll(async () => {
    await db.close()
    await drop()
  })
  const run = async (...statements) => {
    for (const text of statements.flat()) await db.execute(sql.raw(text))
  }
  return {
    url,
    db,
    run,
    /** Makes `table (id, state)` with ids from 1. A string is taken as JSON text. */
    async documents(table, documents) {
      await run(
        `DROP TABLE IF EXISTS ${table}`,
        `CREATE TABLE ${table} (id int PRIMARY KEY, state jsonb)`,
      )
      const texts = documents.map((state) =>
        typeof state === 'string' ? state : JSON.stringify(state),
      )
      await db.execute(
        sql`INSERT INTO ${sql.raw(table)} SELECT id, state FROM unnest(${texts}::jsonb[]) WITH ORDINALITY AS given (state, id)`,
      )
    },
    /** The ids that a registry finds, in its order or else by id. */
    async ids(qbe, criteria, options = {}) {
      const table = sql.identifier(...[qbe.table].flat())
      const rows = await db.query(sql`SELECT id FROM ${table} WHERE ${qbe.sql(criteria, options)}`)
      const ids = rows.map((row) => row.id)
      return 'orderBy' in options ? ids : ids.sort((a, b) => a - b)
    },
  }
}

/** The issues of the error that a call throws, as `path: code`. */
export function refusals(call) {
  try {
    call()
  } catch (error) {
    if (error.code !== 'invalid_input') throw error
    return error.issues.map(({ path, code }) => `${path.join('.')}: ${code}`)
  }
  return []
}

export const fuzz = (runs) => ({ seed: 20261221, numRuns: runs * Number(process.env.FUZZ ?? 1) })

/** Retries on a busy machine for as long as a test may take. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 })

/** What a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    (result) => expect.unreachable(`Expected a failure, got ${JSON.stringify(result)}`),
    (error) => error,
  )

export async function collect(iterable) {
  const items = []
  for await (const item of iterable) items.push(item)
  return items
}

/** A proxy that lasts until the test ends. */
export async function openProxy(url) {
  const proxy = await startProxy(url)
  onTestFinished(proxy.close)
  return proxy
}
