import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import {
  defineHelper,
  defineQbe,
  fulltext,
  match,
  prefix,
  scalar,
  sqlHelper,
  textArray,
} from './index.ts'

// What newt.qbe's manual shows, run for real.

const { db, run, documents, ids } = await openDatabase()
await run(
  `CREATE FUNCTION content_text(state jsonb) RETURNS tsvector LANGUAGE sql IMMUTABLE RETURN to_tsvector('english', state ->> 'body')`,
  `CREATE FUNCTION allowed_to_view(state jsonb) RETURNS text[] LANGUAGE sql IMMUTABLE RETURN string_to_array(state ->> 'groups', ' ')`,
)
await documents('newt', [
  {
    email: 'a@example.com',
    rating: { stars: 3 },
    keywords: ['a', 'c'],
    path: '/wiki',
    body: 'a database',
    x: ['p'],
    n: 42,
    groups: 'staff',
  },
  {
    email: 'b@example.com',
    rating: { stars: 10 },
    keywords: ['d'],
    path: '/wiki/a',
    body: 'database of databases',
    x: ['q'],
    n: '42',
    groups: 'staff guests',
  },
  {
    email: 'c@example.com',
    rating: { stars: 10 },
    keywords: [],
    path: '/wiki/b',
    body: 'one database',
  },
  { path: '/wikipedia', body: 'database' },
  { path: '/foo/bar', body: 'red newts', keywords: ['b'] },
])
const define = (helpers) => defineQbe({ table: 'newt', key: 'id', document: 'state', helpers })
const qbe = define({
  email: scalar('email'),
  stars: scalar("state->'rating'->'stars'", { type: 'int' }),
  keywords: textArray('keywords'),
  path: prefix('path', { delimiter: '/' }),
  text: fulltext('content_text(state)', 'english'),
})

describe('sql', () => {
  it('is TRUE for no criteria', async () => {
    expect([...qbe.sql({})]).toEqual(['TRUE'])
    expect(await ids(qbe, {})).toEqual([1, 2, 3, 4, 5])
  })

  it('joins criteria with AND', async () => {
    expect(await ids(qbe, { path: '/foo', text: 'newt' })).toEqual([5])
  })

  it('orders by a scalar and a rank', async () => {
    const [criteria, options] = [
      { text: 'database', path: '/wiki' },
      { orderBy: [['stars', true], 'text'] },
    ]
    expect(qbe.sql(criteria, options).query()).toMatchSnapshot()
    expect(await ids(qbe, criteria, options)).toEqual([3, 2, 1])
  })

  it('gives the halves apart, and sorts missing values last both ways', async () => {
    const halves = (orderBy) =>
      db.query(
        sql`SELECT id FROM newt WHERE ${qbe.where({ text: 'database' })} ORDER BY ${qbe.orderBy(orderBy)}, id`,
      )
    expect((await halves(['stars'])).map(({ id }) => id)).toEqual([1, 2, 3, 4])
    expect((await halves([['stars', true]])).map(({ id }) => id)).toEqual([2, 3, 1, 4])
    // A rank without its criterion is skipped.
    expect((await halves([['text', true]])).map(({ id }) => id)).toEqual([1, 2, 3, 4])
  })
})

describe('indexSql', () => {
  it('gives statements that run, and run again', async () => {
    expect(qbe.setupSql()).toEqual([])
    expect(qbe.indexSql()).toMatchSnapshot()
    await run(qbe.indexSql(), qbe.indexSql())
    const made = await db.query(sql`SELECT FROM pg_indexes WHERE indexname LIKE 'qbe%'`)
    expect(made).toHaveLength(qbe.indexSql().length)
  })

  it('takes names', () => {
    expect(qbe.indexSql('email', 'text')).toEqual([qbe.indexSql()[0], qbe.indexSql().at(-1)])
    expect(() => qbe.indexSql('mail')).toThrow(/"mail"/)
  })
})

describe('helpers', () => {
  it.each([
    ['match, by JSON type', match('n'), 42, [1]],
    ['match, by JSON type', match('n'), '42', [2]],
    ['match with a type', match('n', { type: 'int' }), '42', [1]],
    ['match inside an object', match("state->'rating'->'stars'"), [3, 4], [1]],
    ['match inside an array', match("state->'x'->0"), 'q', [2]],
    ['scalar on a name', scalar('email'), 'b@example.com', [2]],
    ['scalar on an accessor', scalar("state -> 'x' -> 0"), 'p', [1]],
    ['scalar on a path', scalar("state #> '{rating,stars}'", { type: 'int' }), { gt: 3 }, [2, 3]],
    ['scalar on SQL', scalar("length(state ->> 'body')", { type: 'int' }), { max: 9 }, [4, 5]],
    [
      'scalar on a column',
      scalar(sql.identifier('id'), { type: 'int' }),
      { min: 2, lt: 4 },
      [2, 3],
    ],
    ['textArray', textArray('keywords'), ['a', 'b'], [1, 5]],
    ['textArray on text[]', textArray('allowed_to_view(state)'), ['guests', 'x'], [2]],
    ['prefix', prefix('path'), '/wiki', [1, 2, 3, 4]],
    ['prefix with a delimiter', prefix('path', { delimiter: '/' }), '/wiki', [1, 2, 3]],
    ['prefix with a delimiter', prefix('path', { delimiter: '/' }), '/wiki/', [1, 2, 3]],
    ['fulltext on a name', fulltext('body', 'english'), 'red newt', [5]],
    ['fulltext on an accessor', fulltext("state -> 'x' -> 0", 'simple'), 'q', [2]],
    [
      'fulltext with a parser',
      fulltext('body', 'english', { parser: (text) => text.split(' ').join(' | ') }),
      'red one',
      [3, 5],
    ],
    [
      'sqlHelper on a list',
      sqlHelper((groups) => sql`allowed_to_view(state) && ${groups}`, { multiple: true }),
      'guests',
      [2],
    ],
    [
      'sqlHelper, value by value',
      sqlHelper((n) => sql`id = ${n}`, { type: 'int' }),
      ['1', 4],
      [1, 4],
    ],
    ['convert on match', match('n', { convert: Number }), '42', [1]],
    [
      'convert on scalar',
      scalar('id + 0', { type: 'int', convert: (n) => n - 10 }),
      { min: 14, max: 15 },
      [4, 5],
    ],
    [
      'convert on textArray',
      textArray('keywords', { convert: (word) => word.toLowerCase() }),
      ['D'],
      [2],
    ],
    ['convert on prefix', prefix('path', { convert: (path) => `/${path}` }), 'foo', [5]],
    [
      'convert on fulltext',
      fulltext('body', 'english', { convert: (text) => `red ${text}` }),
      'newt',
      [5],
    ],
    [
      'convert on sqlHelper',
      sqlHelper((n) => sql`id = ${n}`, { convert: (text) => text.length }),
      'abc',
      [3],
    ],
  ])('%s', async (_, helper, criterion, found) => {
    const registry = define({ it: helper })
    expect(await ids(registry, { it: criterion })).toEqual(found)
    await run(registry.indexSql())
  })

  it('ranks with the given weights', async () => {
    await documents('weighed', [
      { title: 'newt', body: 'x' },
      { title: 'x', body: 'newt' },
    ])
    const best = (weights) => {
      const text = fulltext({ A: 'title', D: 'body' }, 'english', { weights })
      return ids(
        defineQbe({ table: 'weighed', key: 'id', document: 'state', helpers: { text } }),
        { text: 'newt' },
        { orderBy: [['text', true]] },
      )
    }
    expect(await best(undefined)).toEqual([1, 2])
    expect(await best([1, 0.2, 0.4, 0.1])).toEqual([2, 1])
  })

  it('orders by a sqlHelper, and skips an order whose value is absent', async () => {
    const registry = define({
      near: sqlHelper((n) => sql`id <> ${n}`, {
        type: 'int',
        order: (n) => sql`abs(id - ${n * 1.0} - 0.1)`,
      }),
      last: sqlHelper(() => sql`TRUE`, { order: () => sql`-id` }),
    })
    expect(await ids(registry, { near: 4 }, { orderBy: ['near'] })).toEqual([5, 3, 2, 1])
    expect(await ids(registry, {}, { orderBy: ['near', 'last'] })).toEqual([5, 4, 3, 2, 1])
  })

  it("supplies lists, not and groups round a user's helper", async () => {
    const depth = sql`cardinality(string_to_array(state ->> 'path', ${'/'}))`
    const registry = define({
      depth: defineHelper({
        type: 'int',
        where: (n) => sql`${depth} = ${n}`,
        order: () => depth,
        index: () => ({ on: depth }),
      }),
    })
    expect(await ids(registry, { depth: { not: ['3', 9] } })).toEqual([1, 4])
    expect(await ids(registry, { $or: [{ depth: 2 }, { depth: 9 }] })).toEqual([1, 4])
    expect((await ids(registry, {}, { orderBy: [['depth', true]] })).slice(3).sort()).toEqual([
      1, 4,
    ])
    expect(registry.indexSql()).toHaveLength(1)
    await run(registry.indexSql())
  })
})
