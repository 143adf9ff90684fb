import { fuzz, openDatabase } from '@qbe-kit/dev/testing'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { sql, SqlError } from './index.ts'

const { db } = await openDatabase()
const valueOf = async (expression, on = db) =>
  (await on.one(sql`SELECT ${expression} AS value`)).value
const tricky = fc.constantFrom(
  "'",
  '"',
  '\\',
  '$$',
  '--',
  '/*',
  '{',
  '}',
  '{}',
  '{a}',
  ',',
  ' ',
  '\n',
  'E',
  '$1',
  'NULL',
)
const anyText = fc.string({
  unit: fc.oneof(tricky, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
})
const storable = anyText.map((text) => text.replaceAll('\0', ''))

describe.each(['on', 'off'])('with standard_conforming_strings %s', (setting) => {
  it('round-trips any string through escape, inline and identifier', () =>
    db.transaction(async (tx) => {
      await tx.execute(sql`SET LOCAL standard_conforming_strings = ${sql.escape(setting)}`)
      const roundTrips = fc.asyncProperty(storable, async (text) => {
        const name = `x${Array.from(text).slice(0, 15).join('')}`
        const inlined = sql.raw(
          sql`${text} AS inlined, ${[text, null]}::text[] AS list, ${{ text }}::jsonb AS json`.inline(),
        )
        expect(
          await tx.one(
            sql`SELECT ${sql.escape(text)} AS ${sql.identifier(name)}, ${sql.escape([text])} AS escaped, ${inlined}`,
          ),
        ).toEqual({
          [name]: text,
          escaped: [text],
          inlined: text,
          list: [text, null],
          json: { text },
        })
      })
      await fc.assert(roundTrips, fuzz(200))
    }))
})

it('writes a list as ARRAY', () => {
  expect([...sql`qty = ANY(${sql.escape([1, 3, 5])})`]).toEqual(['qty = ANY(ARRAY[1, 3, 5])'])
})

it.each([
  [null, null],
  [true, true],
  [7, 7],
  [1.5, '1.5'],
  [NaN, NaN],
  [-Infinity, -Infinity],
  [2n ** 62n, '4611686018427387904'],
  [
    [[1], [-2]],
    [[1], [-2]],
  ],
  [Buffer.from([0, 39, 92]), Buffer.from([0, 39, 92])],
])('escapes %o', async (value, read) => expect(await valueOf(sql.escape(value))).toEqual(read))

it('escapes dates, UUIDs and empty lists so that they take a type', async () => {
  const id = '0b9f3c1e-5d2a-4e7b-8c6f-1a2b3c4d5e6f'
  expect(await valueOf(sql`extract(epoch FROM ${sql.escape(new Date(1500))})::float8`)).toBe(1.5)
  expect(
    await valueOf(sql`${sql.escape(id)} = ${id}::uuid AND NOT 1 = ANY(${sql.escape([])})`),
  ).toBe(true)
  expect(await valueOf(sql.raw(sql`${id}::uuid = ANY(${[id]})`.inline()))).toBe(true)
})

it('keeps a negative number a number, wherever it stands', async () => {
  expect(await valueOf(sql`1-${sql.escape(-1)}`)).toBe(2)
  expect(await valueOf(sql.raw(sql`1-${-1}`.inline()))).toBe(2)
  expect(await valueOf(sql`${sql.escape(-2147483648)}::int::text`)).toBe('-2147483648')
  expect(await valueOf(sql.raw(sql`${-1}::text`.inline()))).toBe('-1')
  await db.transaction(async (tx) => {
    await tx.execute(sql`SET LOCAL log_parameter_max_length_on_error = ${sql.escape(-1)}`)
    expect(await valueOf(sql`current_setting('log_parameter_max_length_on_error')`, tx)).toBe('-1')
  })
})

it('formats any text into a fragment or a SqlError, and loses none of it', () => {
  const total = fc.property(anyText, fc.nat(2), (text, count) => {
    let rendered
    try {
      rendered = sql.format(text, Array(count).fill(sql`{}`), { a: sql`{a}` }).query().text
    } catch (error) {
      expect(error).toBeInstanceOf(SqlError)
      return
    }
    expect([text, `${text}\n`]).toContain(rendered)
  })
  fc.assert(total, fuzz(1000))
})
