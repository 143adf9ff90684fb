import {
  contains,
  defineQbe,
  fulltext,
  match,
  prefix,
  reference,
  related,
  scalar,
  textArray,
} from '@qbe-kit/core'
import { collect, fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import pg from 'pg'
import { expect, it, onTestFinished } from 'vitest'
import { createSearch } from '../index.ts'
import { childOf, matching, sorted, tally, withoutOwn } from '../testing/evaluator.ts'
import { allPages, idsOf } from '../testing/pages.ts'
import { UNUSUAL_SETTINGS } from '../testing/settings.ts'

const { db, url, run, documents } = await openDatabase()

const notes = defineQbe({
  table: 'notes',
  key: 'id',
  document: 'state',
  helpers: { stars: scalar('stars', { type: 'int' }), status: match('status') },
})
const person = { table: 'people', key: 'id', text: 'name' }
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    // Byte order, so that the evaluator need not know the server's collation.
    name: scalar(`(state ->> 'name') COLLATE "C"`, { facet: true }),
    path: prefix(`(state ->> 'path') COLLATE "C"`, { delimiter: '/', facet: true }),
    title: contains(`(state ->> 'title') COLLATE "C"`),
    stars: scalar('stars', { type: 'int', facet: true }),
    price: scalar('price', { type: 'numeric', facet: true }),
    at: scalar('at', { type: 'timestamptz', facet: true }),
    flag: scalar('flag', { type: 'boolean', facet: true }),
    status: match('status', { facet: true }),
    tags: textArray('tags', { facet: true, selective: true }),
    body: fulltext('body', 'simple'),
    owner: reference('ownerId', { ...person, type: 'int' }),
    boss: reference(`(state ->> 'ownerId')::int`, {
      ...person,
      through: { table: 'people', from: 'id', to: 'boss' },
      many: false,
    }),
    readers: reference(sql.identifier('id'), {
      ...person,
      through: { table: 'readings', from: 'doc', to: 'person' },
      type: 'int',
    }),
    notes: related(notes, { on: (doc, note) => sql`(${note}.state ->> 'doc')::int = ${doc}.id` }),
  },
})

const odd = fc.constantFrom(
  'a',
  'A',
  'ab',
  'a_',
  'a%',
  "o'n",
  'x"y',
  'b\\',
  '{c,d}',
  'é',
  '😀',
  'NULL',
  '$1',
  '',
)
const key = fc.integer({ min: 1, max: 7 })
const values = {
  name: odd,
  title: odd,
  tags: odd,
  stars: fc.oneof(fc.integer({ min: -2, max: 3 }), fc.constantFrom(47, 1000)),
  price: fc.constantFrom(0, 0.1, -0.25, 1.5, 1.55, 20),
  at: fc.constantFrom(
    '2024-03-30T22:59:59.999Z',
    '2024-03-31T00:00:00+01:00',
    '2024-03-31T21:30:00Z',
    '2024-04-01T04:00:00Z',
    '2021-12-31T23:30:00-05:00',
  ),
  flag: fc.boolean(),
  status: fc.constantFrom('draft', 'live', 42, '42', true, 'true', 0),
  path: fc.constantFrom('/a', '/a/', '/a/b', '/a/b/c', '/ab', '/a_/x', '/a b/é', 'a/b', '/'),
  body: fc.subarray(['red', 'newt', 'pond'], { minLength: 1 }).map((words) => words.join(' ')),
}
const some = (fields) => fc.record(fields, { requiredKeys: [] })
const stored = { ...values, tags: fc.array(odd, { maxLength: 4 }) }
const document = some({
  ...Object.fromEntries(Object.entries(stored).map(([name, value]) => [name, fc.option(value)])),
  ownerId: fc.option(key),
  readerIds: fc.array(key, { maxLength: 4 }),
  notes: fc.array(some({ stars: values.stars, status: values.status }), { maxLength: 3 }),
})

const range = (value) =>
  fc.dictionary(fc.constantFrom('min', 'max', 'gt', 'lt'), fc.option(value), { maxKeys: 2 })
const missing = fc.record({ missing: fc.boolean() })
const orNot = (plain) => fc.oneof({ weight: 2, arbitrary: plain }, fc.record({ not: plain }))
const criterion = (value, ...more) =>
  orNot(fc.oneof(value, fc.array(fc.option(value), { maxLength: 3 }), missing, ...more))
const time = fc.oneof(
  values.at,
  fc.constantFrom('2024-03-30', '2024-03-31', '2024-04-01', '2022-01-01'),
)
const stars = criterion(values.stars, range(values.stars))
const criteria = fc.letrec((tie) => {
  const entry = (name, value) => fc.tuple(fc.constant(name), value)
  const leaf = fc.oneof(
    entry('name', criterion(odd, range(odd))),
    entry('title', criterion(odd)),
    entry('tags', criterion(odd, fc.record({ all: fc.array(odd, { maxLength: 2 }) }))),
    entry('owner', criterion(key)),
    entry('boss', criterion(fc.oneof(key, key.map(String)))),
    entry('readers', criterion(key, fc.record({ all: fc.array(key, { maxLength: 2 }) }))),
    entry('stars', stars),
    entry('price', criterion(values.price, range(values.price.map(String)))),
    entry('at', criterion(time, range(time))),
    ...['flag', 'status', 'path', 'body'].map((name) => entry(name, criterion(values[name]))),
    entry('notes', orNot(fc.oneof(missing, some({ stars, status: criterion(values.status) })))),
  )
  const groups = fc.array(tie('group'), { maxLength: 3 })
  return {
    entry: fc.oneof(
      { maxDepth: 3, depthIdentifier: 'groups' },
      { weight: 5, arbitrary: leaf },
      entry('$or', groups),
      entry('$and', groups),
      entry('$not', tie('group')),
    ),
    group: fc.array(tie('entry'), { maxLength: 2 }).map(Object.fromEntries),
  }
}).group
const orderBy = fc.uniqueArray(
  fc.tuple(
    fc.constantFrom('name', 'stars', 'price', 'at', 'flag', 'path', 'title', 'owner', 'boss'),
    fc.boolean(),
  ),
  { maxLength: 3, selector: ([name]) => name },
)
const timeZone = fc.constantFrom('UTC', 'Europe/Berlin', 'America/New_York')
// Reversed ranges and min with gt are refused, which other tests cover.
const searches = fc
  .record({ criteria, orderBy, timeZone, limit: fc.integer({ min: 3, max: 25 }) })
  .filter((input) =>
    qbe
      .check(input)
      .issues.every(({ code }) => code !== 'reversed_range' && code !== 'conflicting_operators'),
  )

async function agrees(search, rows, { limit, ...input }) {
  const { criteria: given, timeZone: zone } = input
  const expected = sorted(matching(rows, given, zone), input.orderBy).map(({ id }) => id)
  // The rank has no plain counterpart, so an order is always asked for when there is text.
  const inOrder = (ids) =>
    input.orderBy.length === 0 && JSON.stringify(given).includes('"body"')
      ? ids.toSorted((a, b) => a - b)
      : ids

  const forward = await allPages(search, { ...input, limit })
  expect(inOrder(idsOf(forward))).toEqual(expected)
  expect(forward).toHaveLength(Math.max(1, Math.ceil(expected.length / limit)))
  const cursor = forward.at(-1).previousCursor
  const backward = cursor
    ? await allPages(search, { ...input, limit, cursor }, { direction: 'previousCursor' })
    : []
  expect(backward.reverse()).toEqual(forward.slice(0, -1))
  expect(await search.find({ ...input, limit, page: forward.length })).toEqual(forward.at(-1))

  expect((await collect(search.stream(input))).map(({ id }) => id)).toEqual(idsOf(forward))
  expect(await search.count(input)).toEqual({ count: expected.length, accuracy: 'exact' })
  const fromUrl = qbe.fromSearchParams(String(qbe.toSearchParams(input)))
  expect((await search.count({ criteria: fromUrl.criteria, timeZone: zone })).count).toBe(
    expected.length,
  )

  const facets = await search.facets({ ...input, limit: 200 })
  const counted = (name) => matching(rows, withoutOwn(given, name), zone)
  const counts = (name) =>
    Object.fromEntries(
      facets[name].values
        .filter(({ count, value }) => count > 0 && value !== '')
        .map(({ value, count }) => [JSON.stringify(value), count]),
    )
  for (const name of ['name', 'flag', 'status', 'tags', 'owner', 'boss', 'readers'])
    expect(counts(name)).toEqual(tally(counted(name), (row) => row[name]))
  if (
    !JSON.stringify(given.$and ?? []).includes('"path"') &&
    typeof (given.path ?? '') === 'string'
  ) {
    expect(counts('path')).toEqual(tally(counted('path'), (row) => childOf(row.path, given.path)))
  }
  for (const name of ['stars', 'price', 'at']) {
    const { values: buckets } = facets[name]
    expect(buckets.map(({ count }) => count)).toEqual(
      buckets.map(({ value }) => matching(counted(name), { [name]: value }, zone).length),
    )
    expect(buckets.reduce((sum, { count }) => sum + count, 0)).toBe(
      matching(counted(name), { [name]: { missing: false } }).length,
    )
  }
}

it.each([
  ['without indexes', 1, [], { options: UNUSUAL_SETTINGS[0] }],
  ['with indexes', 2, [...qbe.setupSql(), ...qbe.indexSql(), 'SET enable_seqscan = off'], {}],
  ['with a person out of scope', 3, [], { hidden: 4, options: UNUSUAL_SETTINGS[1] }],
])(
  'agrees with a plain evaluator on hits, pages, counts and facets, %s',
  { timeout: 3_600_000 },
  async (_, seed, statements, { hidden, options }) => {
    const scope = () => sql`id <> ${hidden}`
    const relatedScopes = hidden ? { owner: scope, boss: scope, readers: scope } : {}
    const pool = options && new pg.Pool({ connectionString: url, options })
    onTestFinished(() => pool?.end())
    const search = createSearch(qbe, { db: pool ?? db, select: sql`id`, relatedScopes })
    const seen = (id) => (id && id !== hidden ? id : undefined)
    const rows = fc.sample(document, { seed, numRuns: 60 }).map((state, at) => ({
      notes: [],
      ...state,
      id: at + 1,
      owner: seen(state.ownerId),
      boss: seen(state.ownerId % 5)?.toString(),
      readers: state.readerIds?.filter(seen),
    }))
    await documents('docs', rows)
    await documents(
      'notes',
      rows.flatMap((row) => row.notes.map((note) => ({ ...note, doc: row.id }))),
    )
    await run(
      `DROP TABLE IF EXISTS people, readings`,
      `CREATE TABLE people AS SELECT id, 'n' || 9 - id / 2 AS name, nullif(id % 5, 0) AS boss FROM generate_series(1, 7) AS id`,
      `CREATE TABLE readings AS SELECT id AS doc, jsonb_array_elements(state -> 'readerIds')::int AS person FROM docs`,
      statements,
    )
    await fc.assert(
      fc.asyncProperty(searches, (input) => agrees(search, rows, input)),
      { ...fuzz(110), seed },
    )
  },
)
