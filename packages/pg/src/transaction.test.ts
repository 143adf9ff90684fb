import { failureOf } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { isTransient } from './index.ts'
import { lent, scalar, useDatabase } from './testing/database.ts'

const fixture = useDatabase()
const add = (n) => sql`INSERT INTO numbers VALUES (${n})`
const stored = () => fixture.admin.query(sql`SELECT n FROM numbers ORDER BY n`, scalar)
const oops = new Error('oops')
let db

beforeEach(async () => {
  db = fixture.open()
  await db.execute(sql`DROP TABLE IF EXISTS numbers`)
  await db.execute(sql`CREATE TABLE numbers (n int UNIQUE DEFERRABLE INITIALLY DEFERRED)`)
})
afterEach(() => expect(lent(db)).toBe(0))

test('commits, returns the result, and shows nothing before that', async () => {
  const seen = await db.transaction(async (tx) => {
    await Promise.all([1, 2, 3].map((n) => tx.execute(add(n))))
    return stored()
  })
  expect([seen, await stored()]).toEqual([[], [1, 2, 3]])
})

test('rolls back, rethrows and keeps the connection', async () => {
  const work = (tx) => tx.execute(add(1)).then(() => Promise.reject(oops))
  await expect(db.transaction(work)).rejects.toBe(oops)
  expect([await stored(), db.pool.idleCount]).toEqual([[], 1])
})

test('nested ones are savepoints', async () => {
  await db.transaction(async (tx) => {
    await tx.transaction(async (kept) => {
      await kept.execute(add(1))
      const failing = kept.transaction(async (undone) => {
        await undone.execute(add(2))
        await undone.execute(add('two'))
      })
      await expect(failing).rejects.toMatchObject({ code: '22P02' })
      await kept.execute(add(3))
    })
    await tx.execute(add(4))
  })
  expect(await stored()).toEqual([1, 3, 4])
})

test('a swallowed error never looks like a commit', async () => {
  const swallow = async (tx) => {
    await tx.execute(add(1))
    await tx.execute(add('two')).catch(() => undefined)
  }
  await expect(db.transaction(swallow)).rejects.toMatchObject({ code: 'transaction_aborted' })
  await db.transaction(async (tx) => {
    await expect(tx.transaction(swallow)).rejects.toMatchObject({ code: 'transaction_aborted' })
    await tx.execute(add(5))
  })
  expect(await stored()).toEqual([5])
})

test('a commit that fails rejects', async () => {
  const twice = (tx) => Promise.all([tx.execute(add(1)), tx.execute(add(1))])
  await expect(db.transaction(twice)).rejects.toMatchObject({ code: '23505' })
})

test('takes an isolation level and read-only', async () => {
  const modes = sql`SELECT current_setting('transaction_' || name)
    FROM unnest(ARRAY['isolation', 'read_only', 'deferrable']) name`
  const read = (options) => db.transaction((tx) => tx.query(modes, scalar), options)
  const strictest = { isolation: 'serializable', readOnly: true, deferrable: true }
  expect(await read(strictest)).toEqual(['serializable', 'on', 'on'])
  expect(await read()).toEqual(['read committed', 'off', 'off'])
  const refusal = { code: 'invalid_argument' }
  await expect(read({ isolation: 'serializable; SELECT 1' })).rejects.toMatchObject(refusal)
  const nested = db.transaction((tx) => tx.transaction(() => 1, { readOnly: true }))
  await expect(nested).rejects.toMatchObject(refusal)
})

test('a serialization failure is transient', async () => {
  await db.execute(add(1))
  const bump = sql`UPDATE numbers SET n = n + 1`
  const conflicting = async (tx) => {
    await tx.query(sql`SELECT * FROM numbers`)
    await db.execute(bump)
    await tx.execute(bump)
  }
  const error = await failureOf(db.transaction(conflicting, { isolation: 'repeatable read' }))
  expect([error.code, isTransient(error)]).toEqual(['40001', true])
})

test('a handle works only while it is the innermost', async () => {
  const escaped = await db.transaction(async (tx) => {
    const inner = await tx.transaction(async (inner) => {
      await expect(tx.execute(add(1))).rejects.toMatchObject({ code: 'connection_busy' })
      await expect(tx.transaction(() => 1)).rejects.toMatchObject({ code: 'connection_busy' })
      return inner
    })
    await expect(inner.execute(add(2))).rejects.toMatchObject({ code: 'transaction_closed' })
    return tx
  })
  await expect(escaped.execute(add(3))).rejects.toMatchObject({ code: 'transaction_closed' })
  expect(await stored()).toEqual([])
})

test('half of a nested transaction that was not awaited is never committed', async () => {
  let forgotten
  const outer = db.transaction(async (tx) => {
    await new Promise((halfway) => {
      forgotten = failureOf(
        tx.transaction(async (inner) => {
          halfway(await inner.execute(add(1)))
          await failureOf(outer)
          await inner.execute(add(2))
        }),
      )
    })
  })
  await expect(outer).rejects.toMatchObject({ code: 'connection_busy' })
  expect(await forgotten).toMatchObject({ code: 'transaction_closed' })
  expect(await stored()).toEqual([])
})

test('an aborted signal prevents the commit', async () => {
  const controller = new AbortController()
  const work = (tx) => tx.execute(add(1)).then(() => controller.abort(oops))
  await expect(db.transaction(work, controller)).rejects.toBe(oops)
  expect(await stored()).toEqual([])
})
