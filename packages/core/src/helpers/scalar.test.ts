import { fuzz, openDatabase, refusals } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { defineQbe, match, scalar, textArray } from '../index.ts'

const { db, run, documents, ids } = await openDatabase()
async function over(values, options) {
  await documents(
    'docs',
    values.map((v) => (v instanceof String ? `{"v":${v}}` : { v })),
  )
  return defineQbe({
    table: 'docs',
    key: 'id',
    document: 'state',
    helpers: { v: scalar('v', options) },
  })
}

describe('whole days', () => {
  const times = [
    '2024-10-26T21:59:59.999999Z',
    '2024-10-26T22:00:00Z',
    '2024-10-27T23:59:59.999999+01:00',
    '2024-10-27T23:00',
    '2024-10-28',
  ]

  it.each(['timestamptz', 'timestamp'])(
    'follow the zone against a %s, on a day of 25 hours',
    async (type) => {
      const qbe = await over(times, { type })
      await run(qbe.indexSql())
      const berlin = (v) => ids(qbe, { v }, { timeZone: 'Europe/Berlin' })
      expect(await berlin('2024-10-27')).toEqual([2, 3])
      expect(await berlin({ max: '2024-10-27' })).toEqual([1, 2, 3])
      expect(await berlin({ gt: '2024-10-27' })).toEqual([4, 5])
      expect(await berlin({ lt: '2024-10-27' })).toEqual([1])
      expect(await berlin({ min: '2024-10-28T00:00' })).toEqual([4, 5])
      expect(await berlin(['2024-10-26', '2024-10-28T00:00:00Z'])).toEqual([1, 5])
      expect(await berlin({ not: '2024-10-27' })).toEqual([1, 4, 5])
      expect(await ids(qbe, { v: '2024-10-27' })).toEqual([3, 4])
      expect(
        await ids(qbe, { v: { min: '0001-01-01', max: '9999-12-31' } }, { timeZone: 'Asia/Tokyo' }),
      ).toHaveLength(5)
      expect(
        await ids(
          qbe,
          { v: { min: '0001-01-01', max: '9999-12-31' } },
          { timeZone: 'America/Lima' },
        ),
      ).toHaveLength(5)
    },
  )

  it.each([
    ['America/Sao_Paulo', '2018-11-04', '2018-11-04T02:59:59Z', '2018-11-04T03:00:00Z'],
    ['America/Havana', '2023-11-05', '2023-11-05T03:59:59Z', '2023-11-05T04:00:00Z'],
    ['Asia/Calcutta', '2024-01-02', '2024-01-01T18:29:59Z', '2024-01-01T18:30:00Z'],
    ['CET', '2024-07-02', '2024-07-01T21:59:59Z', '2024-07-01T22:00:00Z'],
  ])('start at the first moment of the day in %s', async (timeZone, day, before, first) => {
    expect(
      await ids(await over([before, first], { type: 'timestamptz' }), { v: day }, { timeZone }),
    ).toEqual([2])
  })
})

it('reads ISO 8601 in JSON as PostgreSQL reads it', async () => {
  const spelt = fc
    .tuple(
      fc.date({ min: new Date('0002-01-01'), max: new Date('9998-01-01'), noInvalidDate: true }),
      fc.constantFrom(10, 16, 19, 23),
      fc.constantFrom('', 'Z', '+02', '-0530', '+05:45', '-00:30'),
      fc.constantFrom('T', ' '),
    )
    .map(
      ([date, length, offset, mark]) =>
        date.toISOString().slice(0, length).replace('T', mark) + (length > 10 ? offset : ''),
    )
  const texts = fc.sample(spelt, fuzz(300))
  for (const lenient of [false, true]) {
    const { expression } = (await over(texts, { type: 'timestamptz', lenient })).fields.get(
      'v',
    ).context
    const wrong = await db.transaction(async (tx) => {
      await tx.execute(sql`SET LOCAL TimeZone = 'UTC'`)
      return tx.query(
        sql`SELECT state FROM docs WHERE ${expression} IS DISTINCT FROM (state ->> 'v')::timestamptz`,
      )
    })
    expect(wrong).toEqual([])
  }
})

it('keeps every digit of bigint and numeric', async () => {
  const big = ['9007199254740992', '9007199254740993'].map((digits) => new String(digits))
  expect(await ids(await over(big, { type: 'bigint' }), { v: '9007199254740993' })).toEqual([2])
  expect(
    await ids(await over(big, { type: 'numeric' }), { v: { gt: '9007199254740992.000000001' } }),
  ).toEqual([2])
  const contained = defineQbe({
    table: 'docs',
    key: 'id',
    document: 'state',
    helpers: { v: match('v', { type: 'numeric' }) },
  })
  expect(await ids(contained, { v: ['+09007199254740993.', '.5'] })).toEqual([2])
})

it.each([
  ['int', 7, ['abc', '', 2.5, 2 ** 31, '1e3', '٣', true, [1], { a: 1 }]],
  ['bigint', '7', ['9223372036854775808', 'x']],
  ['numeric', '1.5e3', ['1e999999', '1,5', '-', 'NaN']],
  ['float', 1.5, ['1e999', '1e-999', '.', 'e']],
  ['boolean', false, ['maybe', 2]],
  ['uuid', '0b9f3c1e-5d2a-4e7b-8c6f-1a2b3c4d5e6f', ['0b9f3c1e', 5]],
  ['date', '2024-02-29', ['2023-02-29', '2024-13-01', '0000-01-01', '29.2.2024', 20240229]],
  ['timestamptz', '2024-02-29T10:00:00Z', ['2024-04-31T10:00', '2024-01-01T25:00', 'yesterday']],
])('with lenient, a stored %s that does not cast is missing', async (type, good, bad) => {
  const qbe = await over([good, ...bad], { type, lenient: true })
  await run(qbe.setupSql(), qbe.indexSql())
  expect(await ids(qbe, { v: good })).toEqual([1])
  expect(await ids(qbe, { v: { missing: true } })).toHaveLength(bad.length)
})

it('takes any other type together with input', async () => {
  await run(`CREATE TYPE mood AS ENUM ('sad', 'fine', 'glad')`)
  const input = z.enum(['sad', 'fine', 'glad'])
  const strict = await over(['glad', 'sad', 'fine'], { type: 'mood', input })
  await run(strict.indexSql())
  expect(await ids(strict, { v: { min: 'fine', max: 'glad' } }, { orderBy: ['v'] })).toEqual([3, 1])
  expect(refusals(() => strict.where({ v: 'mad' }))).toEqual(['criteria.v: invalid_value'])

  const lenient = await over(['glad', 'mad'], { type: 'mood', input, lenient: true })
  await run(lenient.setupSql(), lenient.indexSql())
  expect(await ids(lenient, { v: { missing: true } })).toEqual([2])
  await expect(over([], { type: 'mood' })).rejects.toThrow(/"v" needs an input schema/)
})

it('ignores accents when asked, from a stored column', async () => {
  const qbe = await over(['café', 'cafe', 'cafe\u0301', 'safe'], { unaccent: true, stored: true })
  await run(qbe.setupSql(), qbe.setupSql(), qbe.indexSql())
  expect(await ids(qbe, { v: 'café' })).toEqual([1, 2, 3])
  expect(await ids(qbe, { v: ['cafe', 'x'] })).toEqual([1, 2, 3])
})

it('finds text as people type it, and text that is stored that way', async () => {
  const qbe = await over(["O'Neil café 42", 'Children’s'], {})
  expect(await ids(qbe, { v: '\u00a0O’Neil\u00a0cafe\u0301 ４２ ' })).toEqual([1])
  expect(await ids(qbe, { v: 'Children’s' })).toEqual([2])
})

it('works on ordinary columns of nearby types', async () => {
  await run(
    `CREATE SCHEMA "Shop"`,
    `CREATE TYPE size AS ENUM ('s', 'l')`,
    `CREATE TABLE "Shop"."Items" (id int PRIMARY KEY, "inStock" boolean, qty smallint, size size, code varchar(5), tags varchar[], added timestamptz)`,
    `INSERT INTO "Shop"."Items" VALUES (1, false, 0, 's', 'a', '{x,y}', '2024-01-01T23:30Z'), (2, true, 9, 'l', 'b', '{y}', NULL), (3, NULL, NULL, NULL, NULL, '{}', NULL)`,
  )
  const qbe = defineQbe({
    table: ['Shop', 'Items'],
    key: 'id',
    helpers: {
      id: scalar('id', { type: 'int' }),
      inStock: match('inStock', { type: 'boolean' }),
      qty: scalar('qty', { type: 'int' }),
      size: match('size'),
      code: scalar('code'),
      tags: textArray('tags'),
      added: scalar('added', { type: 'timestamptz' }),
    },
  })
  await run(qbe.indexSql())
  expect(qbe.indexSql('id')).toEqual([])
  expect(
    await ids(qbe, {
      inStock: false,
      qty: 0,
      size: ['s', 'l'],
      code: 'a',
      tags: { all: ['x', 'y'] },
      added: '2024-01-01',
    }),
  ).toEqual([1])
  expect(await ids(qbe, { qty: { max: 100_000 } })).toEqual([1, 2])
  expect(await ids(qbe, { size: { not: 's' } }, { orderBy: [['size', true]] })).toEqual([2, 3])
  expect(await ids(qbe, { tags: { missing: true } })).toEqual([3])
})
