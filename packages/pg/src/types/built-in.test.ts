import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { PgRange } from '../index.ts'
import { scalar, useDatabase } from '../testing/database.ts'
import { RANGES, SCALARS } from './built-in.ts'

const fixture = useDatabase()
const runs = (count) => ({ seed: 1, numRuns: count * Number(process.env.FUZZ ?? 1) })
const cast = (value, type) => sql`SELECT ${value}::${sql.typeName(type)}`
const echo = (value, type) => fixture.admin.one(cast(value, type), scalar)
const withSetting = (name, value, statement) =>
  fixture.admin.transaction(async (tx) => {
    await tx.query(sql`SELECT set_config(${name}, ${value}, true)`)
    return tx.one(statement, scalar)
  })

test("the OIDs are the server's", async () => {
  const known = Object.entries({ ...SCALARS, ...RANGES })
  const found = await fixture.admin.query(sql`
    SELECT typname, t.oid, typarray, rngsubtype FROM pg_type t LEFT JOIN pg_range ON rngtypid = t.oid
    WHERE typname = ANY(${known.map(([name]) => name)}) ORDER BY t.oid`)
  const expected = known.map(([typname, [oid, typarray]]) => {
    return { typname, oid, typarray, rngsubtype: RANGES[typname]?.[2] ?? null }
  })
  expect(found).toEqual(expected.sort((a, b) => a.oid - b.oid))
})

test.each([
  ['int8', '-9223372036854775808'],
  ['numeric', '12345678901234567890.000000000000000000010'],
  ['int4', -7],
  ['float8', 0.1 + 0.2],
  ['float8', -0],
  ['float8', NaN],
  ['float8', -Infinity],
  ['bool', false],
  ['text', 'NULL'],
  ['text', ' {"a\\", \'b\'}\t\n'],
  ['text', ''],
  ['date', '2024-02-29'],
  ['date', '0044-03-15 BC'],
  ['timestamp', '2024-03-10T02:30:00.000001'],
  ['timestamptz', '2024-10-28T23:59:59.999999Z'],
  ['timestamptz', '0044-03-15T12:00:00Z BC'],
  ['timestamptz', '-infinity'],
  ['timetz', '12:00:00.5+02'],
  ['interval', '1 year 2 mons -3 days +04:05:06.000007'],
  ['uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
  ['inet', '2001:db8::1/64'],
  ['bytea', Buffer.from([0, 92, 39, 255])],
  ['jsonb', { a: [1, null, '"\\'], b: {} }],
  ['int4range', new PgRange(-1, 5)],
  ['int8range', new PgRange(null, '9007199254740993', '()')],
  ['numrange', new PgRange(null, null, 'empty')],
  ['tstzrange', new PgRange('2024-01-01T00:00:00.000001Z', '2024-02-01T00:00:00Z', '(]')],
])('%s %j round-trips, alone and in arrays, by every road', async (type, value) => {
  const db = fixture.admin
  const nested = [
    [value, null],
    [null, value],
  ]
  for (const [name, sent] of [
    [type, value],
    [`${type}[]`, []],
    [`${type}[]`, [value]],
    [`${type}[]`, nested],
  ]) {
    expect(await echo(sent, name)).toStrictEqual(sent)
    expect(await db.one(sql.raw(db.inline(cast(sent, name))), scalar)).toStrictEqual(sent)
    await db.transaction(async (tx) => {
      await tx.execute(sql`CREATE TEMP TABLE copied (v ${sql.typeName(name)}) ON COMMIT DROP`)
      await tx.copyFrom('copied', ['v'], [[sent]])
      expect(await tx.one(sql`TABLE copied`, scalar)).toStrictEqual(sent)
    })
  }
})

test('any text survives in an array', async () => {
  const unit = fc.constantFrom('"', '\\', ',', '{', '}', ' ', 'NULL', 'é', '\n', '[', '=')
  const texts = fc.sample(fc.option(fc.string({ unit, maxLength: 5 })), runs(1000))
  expect(await echo(texts, 'text[]')).toEqual(texts)
})

test.each(['Asia/Kathmandu', 'America/St_Johns', 'Europe/Amsterdam', 'Pacific/Kiritimati'])(
  'an instant reads the same in a session in %s as in UTC',
  async (zone) => {
    const dates = fc.date({
      min: new Date('-004000-01-01'),
      max: new Date('2500-01-01'),
      noInvalidDate: true,
    })
    const edges = ['294276-12-31 12:00Z', '0001-01-01 00:00Z', '0001-12-31 23:59Z BC', 'infinity']
    const instants = cast([...fc.sample(dates, runs(200)), ...edges], 'timestamptz[]')
    const inUtc = await withSetting('TimeZone', 'UTC', instants)
    expect(await withSetting('TimeZone', zone, instants)).toEqual(inUtc)
  },
)

test("dates do not move with the process's time zone", async () => {
  vi.stubEnv('TZ', 'America/Los_Angeles')
  onTestFinished(() => void vi.unstubAllEnvs())
  const midnight = new Date('2024-03-01T00:00:00.5Z')
  expect(midnight.getDate()).toBe(29)
  expect(await echo(midnight, 'date')).toBe('2024-03-01')
  expect(await echo(midnight, 'timestamptz')).toBe('2024-03-01T00:00:00.5Z')
})

test('other output settings make no difference', async () => {
  const bytes = Buffer.from([0, 92, 48, 48, 49, 200])
  expect(await withSetting('bytea_output', 'escape', cast(bytes, 'bytea'))).toEqual(bytes)
  const german = withSetting('DateStyle', 'German', sql`SELECT date '2024-03-01' AS day`)
  expect(await german).toBe('2024-03-01')
})

test('a bigint keeps its digits', async () => {
  expect(await echo([2n ** 63n - 1n], 'int8[]')).toEqual(['9223372036854775807'])
})

test.each([[new Date(NaN)], [new Set([1])], [new Map()], [[1, undefined]], [Symbol()]])(
  'a value that would be lost is refused (%#)',
  (value) => expect(echo(value, 'text')).rejects.toThrow(/^Value \$1: /),
)
