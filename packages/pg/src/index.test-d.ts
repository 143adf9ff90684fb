import { sql } from '@qbe-kit/sql'
import { sql as drizzleSql, type SQL } from 'drizzle-orm'
import { sql as kyselySql, type Kysely } from 'kysely'
import type pg from 'pg'
import { expectTypeOf, test } from 'vitest'
import { z } from 'zod'
import { createDatabase, rows, toDrizzle, toKysely, toQueryable, type Queryable } from './index.ts'

declare const pool: pg.Pool
declare const kysely: Kysely<{ pages: { id: number } }>
const db = createDatabase()
const select = sql`SELECT 1`
type Plain = Record<string, unknown>

test('the row option decides the type', async () => {
  class Animal {
    name: string
    constructor(row: { name: string }) {
      this.name = row.name
    }
  }
  const schema = z.object({ id: z.string().transform(Number) })
  expectTypeOf(await db.query(select)).toEqualTypeOf<Plain[]>()
  expectTypeOf(await db.one<{ id: 1 }>(select)).toEqualTypeOf<{ id: 1 }>()
  expectTypeOf(await db.one(select, { row: rows.tuple })).toEqualTypeOf<unknown[]>()
  expectTypeOf(await db.one(select, { row: rows.scalar })).toBeUnknown()
  expectTypeOf(await db.one(select, { row: rows.scalarOf(z.number()) })).toBeNumber()
  expectTypeOf(await db.one(select, { row: rows.instanceOf(Animal) })).toEqualTypeOf<Animal>()
  expectTypeOf(await db.one(select, { row: (row) => String(row.id) })).toBeString()
  expectTypeOf(await db.query(select, { row: async () => 1 })).toEqualTypeOf<number[]>()
  expectTypeOf(await db.maybeOne(select, { row: schema })).toEqualTypeOf<
    { id: number } | undefined
  >()
  for await (const row of db.stream(select, { row: schema })) expectTypeOf(row.id).toBeNumber()
})

test("a database's factory is the default of its queries and transactions", async () => {
  const tuples = createDatabase({ row: rows.tuple })
  expectTypeOf(await tuples.transaction((tx) => tx.one(select))).toEqualTypeOf<unknown[]>()
  expectTypeOf(await tuples.one(select, { row: rows.object })).toEqualTypeOf<Plain>()
  expectTypeOf(await toQueryable(tuples).one(select)).toEqualTypeOf<unknown[]>()
  expectTypeOf(await toQueryable(pool).one(select)).toEqualTypeOf<Plain>()
  expectTypeOf(await createDatabase(pool).one(select)).toEqualTypeOf<Plain>()
  expectTypeOf(tuples).toExtend<Queryable<unknown>>()
})

test('mistakes do not compile', async () => {
  // @ts-expect-error A string is not a fragment.
  await db.query('SELECT 1')
  // @ts-expect-error The row type does not come from the variable.
  const animals: { name: string }[] = await db.query(select)
  // @ts-expect-error There is no such level.
  await db.transaction(() => animals, { isolation: 'snapshot' })
  // @ts-expect-error A savepoint has no options.
  await db.transaction((tx) => tx.transaction(() => 1, { readOnly: true }))
})

test("the bridges give the libraries' own types", () => {
  kysely.selectFrom('pages').where(toKysely(kyselySql<boolean>, select))
  expectTypeOf(toDrizzle(drizzleSql, select)).toEqualTypeOf<SQL>()
})
