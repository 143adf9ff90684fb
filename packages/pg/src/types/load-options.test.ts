import { collect } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, onTestFinished, test, vi } from 'vitest'
import { toQueryable } from '../index.ts'
import { useDatabase } from '../testing/database.ts'

const fixture = useDatabase()

test('a timestamp can be read as an instant, whatever the zone of the process', async () => {
  vi.stubEnv('TZ', 'America/New_York')
  onTestFinished(() => void vi.unstubAllEnvs())
  const times = sql`SELECT timestamp(3) '2024-07-01 12:00:00.5' AS plain,
    ARRAY[timestamptz '2024-07-01 12:00Z'] AS zoned, timestamp 'infinity' AS never,
    timestamp '0044-03-15 12:00 BC' AS ancient`
  const rest = { never: 'infinity', ancient: '0044-03-15T12:00:00Z BC' }
  expect(await fixture.admin.one(times, { timestamps: 'utc' })).toEqual({
    plain: '2024-07-01T12:00:00.5Z',
    zoned: ['2024-07-01T12:00:00Z'],
    ...rest,
  })
  expect(await collect(fixture.admin.stream(times, { timestamps: 'date' }))).toEqual([
    { plain: new Date('2024-07-01T12:00:00.5Z'), zoned: [new Date('2024-07-01T12:00Z')], ...rest },
  ])
  expect((await fixture.admin.one(times)).plain).toBe('2024-07-01T12:00:00.5')
  await expect(fixture.admin.one(times, { timestamps: 'Date' })).rejects.toThrow(/^timestamps is/)
})

test("arrays of the database's own types load as arrays when asked", async () => {
  const db = fixture.open({ max: 1 })
  await db.execute(sql`CREATE TYPE channel AS ENUM ('EMAIL', '{a, b}')`)
  await db.execute(sql`CREATE DOMAIN stars AS int`)
  const select = sql`SELECT ARRAY['EMAIL', '{a, b}', NULL]::channel[] AS channels,
    '{a, b}'::channel AS one, '{4}'::stars[] AS stars`
  const row = { channels: ['EMAIL', '{a, b}', null], one: '{a, b}', stars: [4] }
  for (const source of [db, toQueryable(await fixture.client())]) {
    expect(await collect(source.stream(select, { ownArrays: true }))).toEqual([row])
  }
  expect(await fixture.open({ max: 1 }).one(select, { ownArrays: true })).toEqual(row)
  expect((await db.one(select)).stars).toBe('{4}')

  await db.one(select, { ownArrays: true })
  await db.execute(sql`CREATE TYPE later AS ENUM ('x')`)
  expect(await db.one(sql`SELECT '{x}'::later[] AS x`, { ownArrays: true })).toEqual({ x: ['x'] })
})
