import { defineQbe, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../../index.ts'

const { db, run } = await openDatabase()

/** `value` is SQL over `n`, which runs from 1, and `share`, which runs from 0 to 1. */
async function histogram(type, value, rows = 1000) {
  await run(
    'DROP TABLE IF EXISTS points',
    `CREATE TABLE points AS SELECT n, (${value})::${type} AS value
     FROM generate_series(1, ${rows}) AS n, LATERAL (SELECT n / ${rows + 1}.0 AS share) AS spread`,
  )
  const helpers = { value: scalar('value', { type, facet: true }) }
  const search = createSearch(defineQbe({ table: 'points', key: 'n', helpers }), {
    db,
    select: sql`n`,
    limits: { exactCount: Infinity, timeout: 50_000 },
  })
  const { values } = (await search.facets({})).value
  expect(values.reduce((sum, { count }) => sum + count, 0)).toBe(rows)
  for (const { value: range, count } of [values[0], values[1], values.at(-1)])
    expect((await search.count({ criteria: { value: range } })).count).toBe(count)
  return values
}

it.each([
  [
    'lengths, of which a few are huge',
    'int',
    'CASE WHEN n > 995 THEN n * 300 ELSE -200 * ln(share) END',
  ],
  ['downloads, over six powers of ten', 'bigint', 'power(10, 6 * share * share)'],
  [
    'years, with 0 and 9999 for unknown',
    'int',
    'CASE n WHEN 1 THEN 0 WHEN 2 THEN 9999 ELSE 1990 + n % 30 END',
  ],
  ['prices', 'numeric', 'round(0.99 / (1 - share) ^ 2, 2)'],
  ['gains and losses', 'float', 'tan(pi() * (share - 0.5)) ^ 3'],
  [
    'dates, with 9999 for never',
    'date',
    `CASE n WHEN 1 THEN '9999-01-01' ELSE date '2023-01-01' + n / 2 END`,
  ],
  [
    'times, with 1970 for unknown',
    'timestamptz',
    `to_timestamp(CASE n WHEN 1 THEN 0 ELSE 1.7e9 + n * 1000 END)`,
  ],
])('tells apart %s', async (_, type, value) => {
  const counts = (await histogram(type, value)).map(({ count }) => count)
  expect(Math.max(...counts)).toBeLessThanOrEqual(400)
  expect(counts.length).toBeLessThanOrEqual(35)
})

it('keeps even buckets where most rows have the very same value', async () => {
  const values = await histogram('int', 'CASE WHEN n % 10 = 0 THEN n / 10 ELSE 0 END')
  expect(new Set(values.map(({ value }) => value.max - value.min))).toEqual(new Set([9]))
})

it('counts more values than are handed back from the first statement', async () => {
  expect(await histogram('int', 'n % 4', 100_004)).toEqual(
    [0, 1, 2, 3].map((n) => ({ value: { min: n, max: n }, count: 25_001 })),
  )
})
