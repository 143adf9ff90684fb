import { collect } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, test } from 'vitest'
import { createDatabase, toQueryable } from '../index.ts'
import { scalar, useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const VALUES = sql`/* select */ -- update
  (SELECT 1 / 3::float8 AS third, (1 / 3::float8)::text AS spelt, date '2024-03-01' AS day,
    ARRAY[timestamptz '2024-03-01 10:00:00.5Z'] AS times, interval '-1 day 2 hours' AS span,
    decode('005c', 'hex')::text AS bytes, daterange('2024-03-01', NULL) AS days)`
const EXPECTED = {
  third: 1 / 3,
  spelt: '0.3333333333333333',
  day: '2024-03-01',
  times: ['2024-03-01T10:00:00.5Z'],
  span: '-1 days +02:00:00',
  bytes: '\\x005c',
  days: expect.objectContaining({ lower: '2024-03-01' }),
}
const ODD = {
  DateStyle: 'SQL,DMY',
  IntervalStyle: 'sql_standard',
  extra_float_digits: '-3',
  bytea_output: 'escape',
  TimeZone: 'Asia/Kolkata',
}
const flags = (settings) => settings.map(([name, value]) => `-c ${name}=${value}`).join(' ')

async function expectPlain(db) {
  expect(await db.one(VALUES)).toEqual(EXPECTED)
  expect(await db.one(VALUES, { prepare: true })).toEqual(EXPECTED)
  expect(await collect(db.stream(VALUES))).toEqual([EXPECTED])
}

test('values are the same on a pool with odd settings, which stay as they are', async () => {
  const pool = fixture.pool({ max: 1, options: flags(Object.entries(ODD)) })
  const db = createDatabase(pool)
  await expectPlain(db)
  await db.transaction(expectPlain)
  await db.execute(sql`CREATE TABLE days (day date)`)
  const insert = sql`INSERT INTO days VALUES (${'02/03/2024'}) RETURNING day`
  expect(await db.query(insert, scalar)).toEqual(['2024-03-02'])
  expect(await collect(db.stream(insert, scalar))).toEqual(['2024-03-02'])
  await db.execute(sql`VACUUM days`)
  expect((await pool.query('SHOW DateStyle')).rows).toEqual([{ DateStyle: 'SQL, DMY' }])
})

test.each(Object.entries(ODD))('%s is noticed when it changes later', async (name, value) => {
  const pool = fixture.pool({ max: 1 })
  const db = createDatabase(pool)
  await db.one(VALUES)
  await pool.query(`SET ${name} = '${value}'`)
  await expectPlain(db)
  await pool.query('RESET ALL')
  await db.one(VALUES)
  await db.execute(sql`SELECT set_config(${name}, ${value}, false)`)
  await expectPlain(db)
})

test('a style that the server reports is noticed, however it was set', async () => {
  const pool = fixture.pool({ max: 1 })
  await toQueryable(pool).one(VALUES)
  await pool.query(`SELECT set_config('DateStyle', 'German', false)`)
  await expectPlain(toQueryable(pool))
})

test("the user's transaction gets its settings back", async () => {
  const client = await fixture.client()
  await expectPlain(toQueryable(client))
  await client.query(`BEGIN; SELECT set_config('extra_float_digits', '-3', true)`)
  await expectPlain(toQueryable(client))
  expect((await client.query('SELECT 1 / 3::float8 AS n')).rows).toEqual([{ n: 0.333333333333 }])
})

test('a plain connection is asked once', async () => {
  const pool = fixture.pool({ max: 1 })
  let results = 0
  pool.on('connect', (client) => client.connection.on('commandComplete', () => results++))
  for (let n = 0; n < 5; n++) await toQueryable(pool).one(VALUES)
  expect(results).toBe(6)
})
