import { defineQbe, scalar, textArray } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'

const { db, run } = await openDatabase()
const ROWS = 200_000
// Few rows to a block, so that the table has enough blocks to be sampled.
await run(
  `CREATE UNLOGGED TABLE items (id int, team int, shelf int, batch int, tags text[]) WITH (fillfactor = 15)`,
  `INSERT INTO items SELECT id, id % 2, id / 40000, hashint4(id / 40) & 7,
     ARRAY['t' || (hashint4(id) & 3), CASE WHEN id = 77777 THEN 'rare' END] FROM generate_series(0, ${ROWS - 1}) AS id`,
  `CREATE VIEW item_view AS SELECT * FROM items`,
  `CREATE TABLE parts (LIKE items) PARTITION BY RANGE (id)`,
  `CREATE UNLOGGED TABLE parts_a PARTITION OF parts FOR VALUES FROM (0) TO (150000) WITH (fillfactor = 15)`,
  `CREATE UNLOGGED TABLE parts_b PARTITION OF parts DEFAULT WITH (fillfactor = 15)`,
  `INSERT INTO parts SELECT * FROM items`,
  `ANALYZE`,
)
const helpers = {
  id: scalar('id', { type: 'int', facet: true }),
  shelf: scalar('shelf', { type: 'int', facet: 'values' }),
  batch: scalar('batch', { type: 'int' }),
  tags: textArray('tags', { facet: true, suggest: true }),
}
const searchOn = (table, options = {}) =>
  createSearch(defineQbe({ table, key: 'id', helpers }), {
    db,
    select: sql`id`,
    ...options,
    limits: { timeout: 50_000, ...options.limits },
  })
const expectNear = (estimate, truth) => expect(Math.abs(estimate / truth - 1)).toBeLessThan(0.1)

it('is exact up to 10,000 matches', async () => {
  const search = searchOn('items')
  expect(await search.count({ criteria: { id: { lt: 10_000 } } })).toEqual({
    count: 10_000,
    accuracy: 'exact',
  })
  expect((await search.count({ criteria: { id: { max: 10_000 } } })).accuracy).toBe('estimate')
  expect(
    (await search.facets({ criteria: { id: { lt: 10_000 } }, names: ['shelf'] })).shelf,
  ).toEqual({ values: [{ value: 0, count: 10_000 }], accuracy: 'exact' })
})

describe.each(['items', 'parts'])('on %s', (table) => {
  const scope = () => sql`team = 1`
  const [search, exact] = [
    searchOn(table, { scope }),
    searchOn(table, { scope, limits: { exactCount: Infinity } }),
  ]

  it.each([
    ['every row', {}],
    ['scattered rows', { tags: 't1' }],
    ['one small run on disk', { id: { min: 91_234, lt: 115_234 } }],
    ['one long run on disk', { id: { min: 31_234, lt: 175_234 } }],
    ['many short runs on disk', { batch: 3 }],
  ])('estimates %s within the scope', async (_, criteria) => {
    const [estimate, truth] = [await search.count({ criteria }), await exact.count({ criteria })]
    expect([estimate.accuracy, truth.accuracy]).toEqual(['estimate', 'exact'])
    expectNear(estimate.count, truth.count)
  })

  it('estimates facets from a sample', async () => {
    const statements = []
    const watched = searchOn(table, { scope, onStatement: ({ text }) => statements.push(text) })
    const { shelf, tags, id } = await watched.facets({})
    expect(statements.find((text) => text.includes('qbe_rows'))).toContain('ctid')
    expect([shelf.accuracy, shelf.values.length, id.values.length]).toEqual(['estimate', 5, 20])
    expect(
      tags.values
        .slice(0, 4)
        .map(({ value }) => value)
        .sort(),
    ).toEqual(['t0', 't1', 't2', 't3'])
    for (const { count } of shelf.values) expectNear(count, 20_000)
    for (const { count } of tags.values.slice(0, 4)) expectNear(count, 25_000)
    for (const { count } of id.values) expectNear(count, 5000)
  })

  it('suggests common values and rare ones', async () => {
    expect(await search.suggest({ name: 'tags', text: 'ra' })).toEqual([
      { value: 'rare', count: 1 },
    ])
    const common = await search.suggest({ name: 'tags', text: 't' })
    expect(common).toHaveLength(4)
    for (const { count } of common) expectNear(count, 25_000)
  })
})

it('samples under a scope that names the table with its schema', async () => {
  const search = searchOn(['public', 'items'], { scope: () => sql`public.items.team = 1` })
  expectNear((await search.count({})).count, 100_000)
  const { shelf } = await search.facets({ names: ['shelf'] })
  expect(shelf.values).toHaveLength(5)
  for (const { count } of shelf.values) expectNear(count, 20_000)
})

it('counts a value by its index when the sample has too few of it', async () => {
  await run('CREATE INDEX ON items ((id / 100))', 'ANALYZE items')
  const hundred = scalar('id / 100', { type: 'int', facet: 'values' })
  const qbe = defineQbe({ table: 'items', key: 'id', helpers: { hundred } })
  const search = createSearch(qbe, { db, select: sql`id`, limits: { timeout: 50_000 } })
  const { values, accuracy } = (await search.facets({ criteria: { hundred: 777 } })).hundred
  expect(accuracy).toBe('estimate')
  expect(values.map(({ count }) => count)).toEqual(Array(11).fill(100))
})

it('gives lower bounds on a view', async () => {
  const search = searchOn('item_view')
  expect(await search.count({})).toEqual({ count: 10_000, accuracy: 'atLeast' })
  const { shelf } = await search.facets({ names: ['shelf'] })
  expect([shelf.accuracy, shelf.values.reduce((sum, { count }) => sum + count, 0)]).toEqual([
    'atLeast',
    10_000,
  ])
  expect(await searchOn('item_view', { limits: { exactCount: Infinity } }).count({})).toEqual({
    count: ROWS,
    accuracy: 'exact',
  })
})
