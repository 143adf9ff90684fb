import { collect } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { PgRange } from '../index.ts'
import { scalar, useDatabase } from '../testing/database.ts'

const fixture = useDatabase()

beforeAll(async () => {
  for (const statement of [
    sql`CREATE SCHEMA shop`,
    sql`CREATE TYPE shop."Mood" AS ENUM ('sad', 'so, so', 'happy')`,
    sql`CREATE TYPE words AS RANGE (subtype = text, collation = "C")`,
    sql`CREATE DOMAIN stars AS int CHECK (VALUE < 6)`,
    sql`CREATE TYPE address AS (street text, note text)`,
    sql`CREATE TYPE customer AS (
      id int8, gone int, homes address[], mood shop."Mood", rating stars, tags jsonb, photo bytea)`,
    sql`ALTER TYPE customer DROP ATTRIBUTE gone`,
  ]) {
    await fixture.admin.execute(statement)
  }
})

test('an enum is found with its labels and its array type, for this database alone', async () => {
  const db = fixture.open()
  const moods = sql`SELECT ${['so, so', 'sad']}::shop."Mood"[]`
  expect((await db.registerType('shop."Mood"')).labels).toEqual(['sad', 'so, so', 'happy'])
  expect(await db.one(moods, scalar)).toEqual(['so, so', 'sad'])
  expect(await fixture.admin.one(moods, scalar)).toBe('{"so, so",sad}')
})

test('a composite round-trips with everything that it is made of', async () => {
  const db = fixture.open({ row: scalar.row })
  const { dump } = await db.registerType('customer')
  const homes = [{ street: '1 "High" St, (rear)\\', note: '' }, { street: null, note: null }, null]
  const photo = Buffer.from([0, 34])
  const ann = { id: '9007199254740993', homes, mood: 'so, so', rating: 5, tags: ['a'], photo }
  expect(await db.one(sql`SELECT ${dump(ann)}::customer`)).toEqual(ann)
  expect(await collect(db.stream(sql`SELECT ${[ann].map(dump)}::customer[]`))).toEqual([[ann]])
  expect(() => dump({ id: 1 })).toThrow('The field "homes" is undefined.')
})

test('any text survives in a composite and in a range', async () => {
  const db = fixture.open({ row: scalar.row })
  const { dump } = await db.registerType('address')
  await db.registerType('words')
  const text = fc.option(fc.string({ unit: fc.constantFrom(...'"\\,()[] \né'), maxLength: 4 }))
  const runs = { seed: 1, numRuns: 500 * Number(process.env.FUZZ ?? 1) }
  const addresses = fc.sample(fc.record({ street: text, note: text }), runs)
  const ranges = addresses.map(({ street }) => new PgRange(street, null, '()'))
  expect(await db.one(sql`SELECT ${addresses.map(dump)}::address[]`)).toEqual(addresses)
  expect(await db.one(sql`SELECT ${ranges}::words[]`)).toEqual(ranges)
})

test('a loader also serves arrays and ranges, and its failure names the place', async () => {
  const db = fixture.open()
  await db.registerType('bigint', { load: BigInt })
  const select = sql`SELECT 1::int8 AS one, '{2}'::int8[] AS many, int8range(3, 4) AS span`
  expect(await db.one(select)).toEqual({ one: 1n, many: [2n], span: new PgRange(3n, 4n) })
  await db.registerType('numeric', { load: BigInt })
  await expect(db.one(sql`SELECT 1.5 AS price`)).rejects.toThrow(/^Row 1, column "price": /)
})

test('a dumper serves parameters, arrays, COPY and inline, also for subclasses', async () => {
  class Money {
    cents = 1050
  }
  const price = new (class extends Money {})()
  const db = fixture.open({ row: scalar.row })
  db.registerDumper(Money, ({ cents }) => (cents / 100).toFixed(2))
  await db.execute(sql`CREATE TABLE prices AS SELECT ${price}::numeric AS price`)
  await db.execute(sql`INSERT INTO prices SELECT unnest(${[price]}::numeric[])`)
  await db.copyFrom('prices', ['price'], [[price]])
  expect(await db.query(sql`TABLE prices`)).toEqual(['10.50', '10.50', '10.50'])
  expect(db.inline(sql`${price}, ${3}, ${true}`)).toBe("'10.50', 3, TRUE")
  expect(fixture.admin.inline(sql`${price}`)).toBe(`'{"cents":1050}'`)
})

test('a type that does not exist is named', async () => {
  const message = 'The type "absent" does not exist.'
  await expect(fixture.admin.registerType('absent')).rejects.toMatchObject({
    code: 'unknown_type',
    message,
  })
})
