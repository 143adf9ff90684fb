import { defineQbe, reference, related } from '@qbe-kit/core'
import { collect, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../index.ts'
import { allPages, idsOf } from '../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE SCHEMA hr`,
  `CREATE TABLE hr."Staff" (id int PRIMARY KEY, "bossId" int, first text, last text, team text, state jsonb)`,
  `INSERT INTO hr."Staff" VALUES (1, NULL, 'Zoe', 'Pond', 'c10', '{"mentor": 2}'), (2, 1, 'Al', 'Reed', 'c2', '{"mentor": "1"}'),
    (3, 2, 'Bo', NULL, 'c2', '{}'), (4, 3, 'Cy', 'Fen', NULL, '{}'), (5, 1, 'Di', 'Moss', 'c10', '{}')`,
  `CREATE TABLE teams (id text PRIMARY KEY, name text)`,
  `INSERT INTO teams VALUES ('c10', 'Team 10'), ('c2', 'team 2')`,
  `CREATE TABLE kinds AS SELECT id, md5(id::text) AS name FROM generate_series(1, 1000) AS id`,
  `CREATE TABLE items AS SELECT id, id % 1000 + 1 AS kind FROM generate_series(1, 20000) AS id`,
  `CREATE TABLE links AS SELECT id AS item, id * 7 % 1000 + 1 AS kind FROM items`,
  ['kinds', 'items'].map((table) => `ALTER TABLE ${table} ADD PRIMARY KEY (id)`),
)
const table = ['hr', 'Staff']
const person = { table, key: 'id', text: `first || ' ' || last` }
const staff = defineQbe({
  table,
  key: 'id',
  helpers: {
    boss: reference('bossId', person),
    mentor: reference(`state->'mentor'`, person),
    team: reference('team', { table: 'teams', key: 'id', text: 'name', naturalOrder: true }),
    reports: reference('id', { ...person, through: { table, from: 'bossId', to: 'id' } }),
  },
})
await run(staff.indexSql())
const searchOf = (qbe, options) =>
  createSearch(qbe, { db, select: sql`id`, onError() {}, ...options })
const search = searchOf(staff)

it.each([
  [{ boss: 1 }, [2, 5]],
  [{ boss: ['2', 3] }, [3, 4]],
  [{ boss: { not: 1 } }, [1, 3, 4]],
  [{ mentor: [1, 2] }, [1, 2]],
  [{ team: 'c2' }, [2, 3]],
  [{ reports: { all: [2, 5] } }, [1]],
  [{ reports: { all: [...Array(999).fill(2), 5] } }, [1]],
  [{ reports: { all: [...Array(999).fill(2), 3] } }, []],
  [{ reports: { missing: true } }, [4, 5]],
])('finds %j, on the same table too, and after the URL', async (criteria, ids) => {
  expect(idsOf(await search.find({ criteria }))).toEqual(ids)
  const params = staff.toSearchParams({ criteria })
  expect(params.has('where')).toBe(false)
  expect(idsOf(await search.find(staff.fromSearchParams(params)))).toEqual(ids)
})

it.each([
  [['boss'], [3, 2, 5, 1, 4]],
  [[['boss', true]], [5, 2, 3, 4, 1]],
  [
    ['team', ['boss', true]],
    [2, 3, 5, 1, 4],
  ],
  [['mentor'], [1, 2, 3, 4, 5]],
])('sorts by %j, with rows that have no text last', async (orderBy, ids) => {
  expect(idsOf(await allPages(search, { orderBy, limit: 1 }))).toEqual(ids)
  expect((await collect(search.stream({ orderBy }))).map(({ id }) => id)).toEqual(ids)
})

it('refuses a key that the column cannot hold, at its field', async () => {
  const { issues } = await failureOf(search.find({ criteria: { boss: 'abc' } }))
  expect(issues).toMatchObject([{ path: ['criteria', 'boss'], code: 'invalid_value' }])
})

it('has its own scope inside a relation', async () => {
  const teams = defineQbe({
    table: 'teams',
    key: 'id',
    helpers: { member: related(staff, { on: (team, member) => sql`${member}.team = ${team}.id` }) },
  })
  const input = { criteria: { member: { boss: 2 } } }
  expect(idsOf(await searchOf(teams).find(input))).toEqual(['c2'])
  const relatedScopes = { 'member.boss': () => sql`id <> 2` }
  expect(idsOf(await searchOf(teams, { relatedScopes }).find(input))).toEqual([])
  expect(() => searchOf(staff, { scope: () => sql`TRUE` })).toThrow('relatedScopes["boss"]')
})

it('filters and sorts by its indexes, reading about a page of rows', async () => {
  const kind = { table: 'kinds', key: 'id', text: 'name' }
  const items = defineQbe({
    table: 'items',
    key: 'id',
    helpers: {
      kind: reference('kind', kind),
      also: reference('id', { ...kind, through: { table: 'links', from: 'item', to: 'kind' } }),
    },
  })
  await run(items.indexSql(), 'VACUUM ANALYZE')
  const indexed = searchOf(items, {
    relatedScopes: { kind: () => sql`id > 1`, also: () => sql`id > 1` },
  })
  const { nextCursor: cursor } = await indexed.find({ orderBy: ['kind'], page: 400 })
  const mostRows = (node) =>
    Math.max(
      node['Actual Rows'] * node['Actual Loops'] + (node['Rows Removed by Filter'] ?? 0),
      ...(node.Plans ?? []).map(mostRows),
    )
  for (const input of [
    { criteria: { kind: [5, 6] } },
    { criteria: { also: 5 } },
    { orderBy: [['kind', true]] },
    { orderBy: ['kind'], cursor },
  ]) {
    const { text, values } = await indexed.statement(input)
    const { rows } = await db.pool.query(`EXPLAIN (ANALYZE, FORMAT JSON) ${text}`, values)
    expect(mostRows(rows[0]['QUERY PLAN'][0].Plan)).toBeLessThan(100)
  }
})

it.each([
  [{ table: 'teams', key: 'id' }, 'needs the table, key and text'],
  [{ ...person, many: true }, 'needs through'],
])('refuses the definition %j', (options, message) => {
  expect(() => defineQbe({ table, key: 'id', helpers: { v: reference('team', options) } })).toThrow(
    message,
  )
})

it('is named where a facet is wanted of a relation', async () => {
  const define = (options) =>
    defineQbe({
      table: 'teams',
      key: 'id',
      helpers: { member: related(staff, { on: () => sql`TRUE`, ...options }) },
    })
  expect(() => define({ facet: true })).toThrow('use reference')
  for (const name of ['member', 'member.team']) {
    expect((await failureOf(searchOf(define()).facets({ names: [name] }))).message).toContain(
      'declare a reference',
    )
  }
})

it('names a key when asked, though it shows no facet', async () => {
  const searchWith = (options) =>
    searchOf(
      defineQbe({
        table,
        key: 'id',
        helpers: { boss: reference('bossId', { ...person, facet: false, ...options }) },
      }),
    )
  const input = { criteria: { boss: 2 }, names: ['boss'], limit: 1 }
  expect(await searchWith().facets({})).toEqual({})
  expect((await searchWith().facets(input)).boss.values).toContainEqual({
    value: '2',
    label: 'Al Reed',
    count: 1,
  })
  expect((await failureOf(searchWith({ suggest: false }).facets(input))).issues).toMatchObject([
    { code: 'not_supported' },
  ])
})
