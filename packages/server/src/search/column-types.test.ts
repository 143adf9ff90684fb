import {
  contains,
  defineHelper,
  defineQbe,
  fulltext,
  match,
  prefix,
  reference,
  scalar,
  sqlHelper,
  textArray,
  textSearch,
} from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { createSearch } from '../index.ts'
import { allPages, idsOf } from '../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE EXTENSION citext`,
  `CREATE TYPE size AS ENUM ('s', 'm', 'l')`,
  `CREATE DOMAIN rating AS real`,
  `CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false)`,
)

/** A table whose column `v` has this type and these values, with ids from 1. */
async function over(type, values, helper, { indexed = true } = {}) {
  await run(`DROP TABLE IF EXISTS docs`, `CREATE TABLE docs (id int PRIMARY KEY, v ${type})`)
  for (const [at, value] of values.entries())
    await db.execute(sql`INSERT INTO docs VALUES (${at + 1}, ${value})`)
  const qbe = defineQbe({ table: 'docs', key: 'id', helpers: { v: helper } })
  await run(qbe.setupSql(), indexed ? qbe.indexSql() : [])
  const search = createSearch(qbe, { db, select: sql`id`, onError() {} })
  const plan = (tail) =>
    db.transaction(async (tx) => {
      await tx.execute(sql`SET LOCAL enable_seqscan = off`)
      return JSON.stringify(await tx.query(sql`EXPLAIN SELECT id FROM docs WHERE ${tail}`))
    })
  return {
    search,
    find: async (v) => idsOf(await search.find({ criteria: { v } })),
    sorted: async () =>
      idsOf(await allPages(search, { orderBy: ['v'], limit: 2 })).map((id) => values[id - 1]),
    planOf: (v) => plan(qbe.where({ v })),
    planOfOrder: () => plan(qbe.sql({}, { orderBy: ['v'] })),
  }
}

describe.each(['real', 'rating', 'float8', 'numeric'])('a %s column', (column) => {
  it.each(['float', 'numeric'])('declared %s finds what it shows, by its index', async (type) => {
    const { find, planOf } = await over(column, [4, 4.1, 4.2], scalar('v', { type }))
    expect(await find(4.1)).toEqual([2])
    expect(await find([4.1, 4])).toEqual([1, 2])
    expect(await find({ min: 4.1 })).toEqual([2, 3])
    expect(await find({ max: 4.2 })).toEqual([1, 2, 3])
    expect(await find({ gt: 4.1, lt: 1e300 })).toEqual([3])
    expect(await planOf({ min: 4.1 })).toContain('Index Cond')
  })
})

describe.each(['text', 'varchar(20)', 'citext', 'text COLLATE "und-x-icu"', 'text COLLATE blind'])(
  'a %s column',
  (column) => {
    const isBlind = column.endsWith('blind')

    it.each([{}, { unaccent: true }, { fuzzy: true }])('contains, with %j', async (options) => {
      const { find, planOf } = await over(
        column,
        ['İnci', 'ΚΟΣΜΟΣ', 'Newt’s', 'λόγος', 'a.(c)+[d]\\'],
        contains('v', options),
      )
      expect(await find('inci')).toEqual([1])
      expect(await find('ΚΟΣ')).toEqual([2])
      expect(await find("newt's")).toEqual([3])
      expect(await find('ΓΟΣ')).toEqual([4])
      expect(await find('.(c)+[d]\\')).toEqual([5])
      if (!('fuzzy' in options))
        expect(await find(['n.i', 'x|newt', '^ΚΟ', 'q{1}', 'z*', 'w?', 'NCI'])).toEqual([1])
      const others = Array.from({ length: 40 }, (_, at) => `i'σ${at}`)
      expect(await find(['inci', 'ΚΟΣ', "newt's", ...others])).toEqual([1, 2, 3])
      if (!isBlind) expect(await planOf('inci')).toContain('Index Cond')
      if (!isBlind) expect(await planOf('newt')).toContain('Index Cond')
    })

    it('prefix minds case, unless it is told not to', async () => {
      const values = ['Newt', 'nest', 'ΚΟΣΜΟΣ', 'toad']
      expect(await (await over(column, values, prefix('v'))).find('ne')).toEqual([2])
      const { find, planOf } = await over(column, values, prefix('v', { ignoreCase: true }))
      expect([await find('ne'), await find('NEW'), await find('κος')]).toEqual([[1, 2], [1], [3]])
      expect(await planOf('ne')).toContain('Index Cond')
    })

    it.each([
      ['fulltext', fulltext('v', 'english', { snippet: true, prefix: true, fuzzy: true })],
      ['textSearch', textSearch('v', 'english')],
    ])('gives a snippet with %s', async (_, helper) => {
      const { search } = await over(column, ['A red newt', 'toad'], helper)
      const { hits } = await search.find({ criteria: { v: 'newt' } })
      expect(hits.map(({ snippets }) => snippets.v)).toEqual([
        [
          { text: 'A red ', match: false },
          { text: 'newt', match: true },
        ],
      ])
      expect((await search.find({ criteria: { v: 'nwet' } })).notices).toMatchObject([
        { correction: 'newt' },
      ])
    })

    it('gives a path facet', async () => {
      const { search } = await over(
        column,
        ['/a/b', '/a/c', '/d'],
        prefix('v', { delimiter: '/', facet: true }),
      )
      expect((await search.facets({})).v.values).toEqual([
        { value: '/a', count: 2 },
        { value: '/d', count: 1 },
      ])
    })

    it.each([scalar, prefix, contains])('sorts as people do, by an index', async (helper) => {
      const values = ['bog', 'Cove', 'doc1', 'Doc2', 'doc10', 'doc10b', 'école', 'fen', null]
      const { sorted, planOfOrder } = await over(
        column,
        values.toReversed(),
        helper('v', { naturalOrder: true }),
      )
      expect(await sorted()).toEqual(values)
      expect(await planOfOrder()).not.toContain('Sort')
    })
  },
)

it.each([
  ['int', [4711, 12], '47'],
  ['size', ['m', 'l'], 'm'],
  ['uuid', ['a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', null], 'a0ee'],
])('finds part of a value of type %s', async (column, values, typed) => {
  for (const helper of [
    contains('v'),
    contains('v', { unaccent: true }),
    prefix('v'),
    prefix('v', { delimiter: '/' }),
    scalar('v', { unaccent: true }),
  ]) {
    const { find, sorted } = await over(column, values, helper, { indexed: false })
    const { delimiter, partial } = helper.define({ name: 'v' })
    expect(await find(partial && !delimiter ? typed : String(values[0]))).toEqual([1])
    expect(await sorted()).toHaveLength(2)
  }
})

it.each([
  ['int[]', [[9, 2], [7]], textArray('v', { facet: true }), ['9', '2']],
  ['int[]', [[9, 2], [7]], textArray('v', { type: 'int', facet: true, stored: true }), [9, 2]],
  ['bigint[]', [[9, 2], [7]], textArray('v', { type: 'int', facet: true }), [9, 2]],
  ['size[]', [['s', 'l'], ['m']], textArray('v', { facet: true }), ['s', 'l']],
  [
    'jsonb',
    ['[9, 2]', '[7, "9"]'],
    textArray('v', { type: 'int', json: true, facet: true }),
    [9, 2],
  ],
  [
    'jsonb',
    ['[9.50, 2]', '7'],
    textArray('v', { type: 'float', json: true, facet: true }),
    [9.5, 2],
  ],
])('searches the items of %s', async (column, values, helper, [first, second]) => {
  const { find, search, planOf } = await over(column, values, helper)
  expect(await find(first)).toEqual([1])
  expect(await find(first === '9' ? 9 : [first, second])).toEqual([1])
  expect(await find({ all: [first, second] })).toEqual([1])
  expect(await find({ not: first })).toEqual([2])
  expect((await search.facets({})).v.values).toContainEqual({ value: first, count: 1 })
  expect(await planOf(first)).toContain('Index Cond')
})

it.each([
  ['text', scalar('v', { type: 'int' }), { criteria: { v: 1 } }],
  ['text', match('v', { type: 'boolean' }), { criteria: { v: true } }],
  ['text', scalar('v', { type: 'timestamptz' }), { criteria: { v: { min: '2024-01-01' } } }],
  ['text', textArray('v'), { criteria: { v: 'a' } }],
  ['jsonb', textArray('v', { facet: true }), {}],
  ['json', scalar('v'), { orderBy: ['v'] }],
  ['point', scalar('v', { facet: true }), {}],
  ['text', reference('v', { table: 'docs', key: 'id', text: 'v' }), { orderBy: ['v'] }],
])('names the helper that does not fit a %s column', async (column, helper, input) => {
  const { search } = await over(column, [null], helper, { indexed: false })
  const error = await failureOf(search.screen(input))
  expect(error.code).toBe('invalid_definition')
  expect(error.message).toMatch(/The helper "v" does not fit .* cast/)
})

it("does not blame a helper for the app's own SQL", async () => {
  const { search } = await over('text', ['a'], scalar('v'))
  for (const own of [{ select: sql`nope(id)` }, { scope: () => sql`id = ${1} AND nope(${2})` }]) {
    const broken = createSearch(search.qbe, { db, select: sql`id`, onError() {}, ...own })
    expect((await failureOf(broken.find({ criteria: { v: 'a' } }))).code).toBe('internal')
  }
})

it('finds part of any of several columns, by one index', async () => {
  await run(
    `CREATE TABLE people (id int PRIMARY KEY, name text COLLATE blind, email citext, phone int)`,
    `INSERT INTO people VALUES (1, 'Zoe Pond', 'zp@example.org', 5550100), (2, NULL, 'pond@example.com', NULL), (3, 'Al', NULL, NULL), (4, NULL, NULL, NULL)`,
  )
  const qbe = defineQbe({
    table: 'people',
    key: 'id',
    helpers: { who: contains(['name', 'email', 'phone'], { suggest: true }) },
  })
  await run(qbe.setupSql(), qbe.indexSql())
  const search = createSearch(qbe, { db, select: sql`id` })
  const find = async (who) => idsOf(await search.find({ criteria: { who }, orderBy: ['who'] }))
  expect(
    await Promise.all(
      ['POND', '.com', '5501', 'pond zp', 'pondzp', { not: 'pond' }, { missing: true }].map(find),
    ),
  ).toEqual([[1, 2], [2], [1], [], [], [3, 4], [4]])
  expect(await search.suggest({ name: 'who', text: 'zo' })).toEqual([
    { value: 'Zoe Pond', count: 1 },
  ])
  const plan = await db.transaction(async (tx) => {
    await tx.execute(sql`SET LOCAL enable_seqscan = off`)
    return tx.query(sql`EXPLAIN SELECT id FROM people WHERE ${qbe.where({ who: 'pond' })}`)
  })
  expect(JSON.stringify(plan)).toContain('Bitmap Index Scan on qbe_people_who')
})

it.each([
  ['facets', 'facet', (options) => scalar('v', options)],
  ['lable', 'label', (options) => match('v', options)],
  ['ignorecase', 'ignoreCase', (options) => prefix('v', options)],
  ['fuzy', 'fuzzy', (options) => contains('v', options)],
  ['sugest', 'suggest', (options) => textArray('v', options)],
  ['snipet', 'snippet', (options) => fulltext('v', 'english', options)],
  ['tpye', 'type', (options) => sqlHelper(() => sql`TRUE`, options)],
  [
    'thruogh',
    'through',
    (options) => reference('v', { table: 't', key: 'k', text: 'x', ...options }),
  ],
  ['stord', 'stored', (options) => defineHelper({ where: () => sql`TRUE`, ...options })],
])('refuses the option %s, and names %s', (slip, meant, helper) => {
  const define = (options) =>
    defineQbe({ table: 'docs', key: 'id', helpers: { v: helper(options) } })
  expect(() => define({ [slip]: true })).toThrow(
    `The helper "v" has no option "${slip}". Did you mean ${meant}?`,
  )
  expect(define({ sidebarGroup: 'More' }).fields.size).toBe(1)
})

it('refuses a misspelt option of a registry or a search', () => {
  const options = { table: 'docs', key: 'id', helpers: {} }
  expect(() => defineQbe({ ...options, defaultorder: [] })).toThrow('Did you mean defaultOrder?')
  const searchWith = (more) => () =>
    createSearch(defineQbe(options), { db, select: sql`id`, ...more })
  expect(searchWith({ scopes: () => sql`FALSE` })).toThrow('Did you mean scope?')
  expect(searchWith({ limits: { timeOut: 1 } })).toThrow('Did you mean timeout?')
})
