import { collect, failureOf } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { rows } from '../index.ts'
import { useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const NEWT = sql`SELECT 1 AS id, 'Newt' AS name`
const PEOPLE = sql`SELECT * FROM (VALUES (1, '{"tags": ["a"]}'::jsonb), (2, '{"tags": [5]}')) v (id, extra)`

class Built {
  label

  constructor({ id, name }) {
    this.label = `${id}:${name}`
  }
}
class Assigned {
  id = 0
  name = ''
}

test.each([
  ['object', rows.object, { id: 1, name: 'Newt' }],
  ['tuple', rows.tuple, [1, 'Newt']],
  ['class', rows.instanceOf(Built), new Built({ id: 1, name: 'Newt' })],
  [
    'class of fields',
    rows.instanceOf(Assigned),
    Object.assign(new Assigned(), { id: 1, name: 'Newt' }),
  ],
  ['function', ({ name }) => name.length, 4],
  ['schema', z.object({ id: z.number().transform(String) }), { id: '1' }],
  ['async schema', z.object({ id: z.number().transform(async (id) => -id) }), { id: -1 }],
  ['factory', { forColumns: (names) => (values) => `${names}=${values}` }, 'id,name=1,Newt'],
])('%s rows, for a query, a stream or a whole database', async (_, row, expected) => {
  expect(await fixture.admin.one(NEWT, { row })).toStrictEqual(expected)
  expect(await collect(fixture.admin.stream(NEWT, { row }))).toStrictEqual([expected])
  const db = fixture.open({ row })
  expect(await db.transaction((tx) => tx.one(NEWT))).toStrictEqual(expected)
  expect(await db.one(NEWT, { row: rows.object })).toStrictEqual({ id: 1, name: 'Newt' })
})

test('a scalar is the only column, and NULL differs from no row', async () => {
  const db = fixture.open({ row: rows.scalar })
  expect(await db.maybeOne(sql`SELECT NULL`)).toBeNull()
  expect(await db.maybeOne(sql`SELECT 1 WHERE false`)).toBeUndefined()
  expect(await db.one(sql`SELECT 7::int8`, { row: rows.scalarOf(z.coerce.number()) })).toBe(7)
  await expect(db.query(NEWT)).rejects.toThrow('A scalar row needs one column; got 2.')
})

test.each([
  [
    z.object({ extra: z.object({ tags: z.string().array() }) }),
    /^Row 2, column "extra": .* \(at tags\.0\)$/,
  ],
  [
    z.object({ id: z.number().refine(async (id) => id < 2, 'Too big') }),
    /^Row 2, column "id": Too big$/,
  ],
  [z.string(), /^Row 1: /],
])("a schema's failure names the row and column (%#)", async (row, message) => {
  const error = await failureOf(fixture.admin.query(PEOPLE, { row }))
  expect([error.code, error.cause.length]).toEqual(['invalid_row', 1])
  expect(error.message).toMatch(message)
})

test('a column named __proto__ is an ordinary property', async () => {
  const row = await fixture.admin.one(sql`SELECT '{"admin": true}'::jsonb AS __proto__`)
  expect([Object.keys(row), row.admin]).toEqual([['__proto__'], undefined])
})
