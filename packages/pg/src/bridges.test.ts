import { defineQbe, scalar, textArray } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { and, gt, sql as drizzleSql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import { integer, pgTable } from 'drizzle-orm/pg-core'
import { Kysely, PostgresDialect, sql as kyselySql } from 'kysely'
import { beforeAll, expect, test } from 'vitest'
import { toDrizzle, toKysely } from './index.ts'
import { useDatabase } from './testing/database.ts'

const fixture = useDatabase()
const TITLE = "O'Newt $1 ?"
const filter = sql.all(
  sql`title = ${TITLE}`,
  sql`tags && ${['a', 'z']}`,
  sql`state @> ${{ ok: true }} AND state ? 'ok'`,
)
const VALUES = [1, TITLE, ['a', 'z'], { ok: true }]
const pages = pgTable('pages', { id: integer() })
const kysely = () => new Kysely({ dialect: new PostgresDialect({ pool: fixture.admin.pool }) })

beforeAll(async () => {
  await fixture.admin.execute(sql`CREATE TABLE pages AS
    SELECT id, ${TITLE}::text AS title, ARRAY[tag] AS tags, '{"ok": true}'::jsonb AS state
    FROM (VALUES (1, 'a'), (2, 'a'), (3, 'b')) v (id, tag)`)
})

test('a condition joins a Kysely query with its values bound', async () => {
  const query = kysely()
    .selectFrom('pages')
    .select('id')
    .where('id', '>', 1)
    .where(toKysely(kyselySql, filter))
  expect(query.compile().parameters).toEqual(VALUES)
  expect(await query.execute()).toEqual([{ id: 2 }])
})

test('a condition joins a Drizzle query with its values bound', async () => {
  const condition = and(gt(pages.id, 1), toDrizzle(drizzleSql, filter))
  const query = drizzle(fixture.admin.pool).select().from(pages).where(condition)
  expect(query.toSQL().params).toEqual(VALUES)
  expect(await query).toEqual([{ id: 2 }])
})

test('whole statements run in both, and a fragment may be used twice', async () => {
  const two = sql`${2}::int`
  const statement = sql`SELECT ${two} * ${two} AS n, ${null}::text AS nothing`
  const result = { rows: [{ n: 4, nothing: null }] }
  expect(await toKysely(kyselySql, statement).execute(kysely())).toMatchObject(result)
  expect(await drizzle(fixture.admin.pool).execute(toDrizzle(drizzleSql, statement))).toMatchObject(
    result,
  )
})

test("a slot must be filled, which the library's own columns and placeholders can do", async () => {
  const open = sql.format('{column} = {id}')
  expect(() => toKysely(kyselySql, open)).toThrow('The slot "column" is not filled.')
  const filled = open.fill({ column: pages.id, id: drizzleSql.placeholder('id') })
  const query = drizzle(fixture.admin.pool)
    .select()
    .from(pages)
    .where(toDrizzle(drizzleSql, filled))
  expect(await query.execute({ id: 3 })).toEqual([{ id: 3 }])
})

test("a registry's $or stays inside the query's other conditions", async () => {
  const helpers = { id: scalar('id', { type: 'int' }), tags: textArray('tags') }
  const qbe = defineQbe({ table: 'pages', key: 'id', helpers })
  const where = qbe.where({ $or: [{ tags: ['b', 'z'] }, { id: 1 }] })
  const ids = kysely().selectFrom('pages').select('id').where('id', '>', 1)
  expect(await ids.where(toKysely(kyselySql, where)).execute()).toEqual([{ id: 3 }])
  const both = and(gt(pages.id, 1), toDrizzle(drizzleSql, where))
  expect(await drizzle(fixture.admin.pool).select().from(pages).where(both)).toEqual([{ id: 3 }])
})
