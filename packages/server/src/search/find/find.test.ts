import { defineHelper, defineQbe, fulltext, scalar } from '@qbe-kit/core'
import { failureOf, fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import pg from 'pg'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { createSearch } from '../../index.ts'
import { allPages, idsOf } from '../../testing/pages.ts'
import { writeCursor } from './cursor.ts'

const { url, db, run, documents } = await openDatabase()
const helpers = {
  text: fulltext('body', 'english'),
  stars: scalar('stars', { type: 'int' }),
  at: scalar('at', { type: 'timestamptz' }),
}
const qbe = defineQbe({ table: 'docs', key: 'id', document: 'state', helpers })
const searchWith = (options = {}, registry = qbe) =>
  createSearch(registry, { db, select: sql`id`, ...options })
const search = searchWith()
await documents(
  'docs',
  Array.from({ length: 50 }, (_, at) => ({
    body: at % 5 === 0 ? 'toad' : 'newt '.repeat(at % 7 || 1),
    stars: at % 4 || null,
    at: `2024-01-01T00:00:00.00000${at % 10}Z`,
  })),
)
const idsBy = async (order, where = 'TRUE') =>
  (await db.query(sql.raw(`SELECT id FROM docs WHERE ${where} ORDER BY ${order}`))).map(
    ({ id }) => id,
  )
const [isNewt, newts, stars] = [
  `state ->> 'body' <> 'toad'`,
  `length(state ->> 'body')`,
  `(state ->> 'stars')::int`,
]

describe('order', () => {
  it.each([
    ['the key', {}, 'id'],
    ['best match first', { criteria: { text: 'newt' } }, `${newts} DESC, id DESC`],
    ['worst match first', { criteria: { text: 'newt' }, orderBy: ['text'] }, `${newts}, id`],
    [
      'a value and then the rank',
      { criteria: { text: 'newt' }, orderBy: ['stars', ['text', true]] },
      `${stars}, ${newts} DESC, id DESC`,
    ],
    [
      'the rank and then a value',
      { criteria: { text: 'newt' }, orderBy: [['text', true], 'stars'] },
      `${newts} DESC, ${stars}, id`,
    ],
    ['microseconds', { orderBy: [['at', true]] }, `state ->> 'at' DESC, id DESC`],
    ['the key when a rank has no criterion', { orderBy: [['text', true]] }, 'id'],
  ])('pages by %s, both ways', async (_, input, order) => {
    const forward = await allPages(search, { ...input, limit: 3 })
    expect(idsOf(forward)).toEqual(await idsBy(order, 'criteria' in input ? isNewt : 'TRUE'))
    const cursor = forward.at(-1).previousCursor
    const backward = await allPages(
      search,
      { ...input, limit: 3, cursor },
      { direction: 'previousCursor' },
    )
    expect(backward.reverse()).toEqual(forward.slice(0, -1))
  })

  it("falls back on defaultOrder, the search's before the registry's", async () => {
    const ordered = defineQbe({
      table: 'docs',
      key: 'id',
      document: 'state',
      helpers,
      defaultOrder: ['stars'],
    })
    expect(idsOf(await searchWith({}, ordered).find({ limit: 50 }))).toEqual(
      await idsBy(`${stars}, id`),
    )
    const own = searchWith({ defaultOrder: [['stars', true]] }, ordered)
    expect(idsOf(await own.find({ limit: 50 }))).toEqual(
      await idsBy(`${stars} DESC NULLS LAST, id DESC`),
    )
    expect(idsOf(await own.find({ limit: 50, criteria: { text: 'newt' } }))).toEqual(
      await idsBy(`${newts} DESC, id DESC`, isNewt),
    )
  })

  it('ranks only so many when capped, says so, and still reaches every match once', async () => {
    const input = { criteria: { text: 'newt' }, limit: 7 }
    const capped = searchWith({ limits: { ranked: 10 } })
    const pages = await allPages(capped, input)
    expect(idsOf(pages)).toEqual([
      ...(await idsBy(`${newts} DESC, id DESC`, `${isNewt} AND id <= 13`)),
      ...(await idsBy('id DESC', `${isNewt} AND id > 13`)),
    ])
    for (const page of pages)
      expect(page.notices).toMatchObject([{ code: 'rank_capped', helper: 'text' }])
    const backward = await allPages(
      capped,
      { ...input, cursor: pages.at(-1).previousCursor },
      { direction: 'previousCursor' },
    )
    expect(backward.reverse()).toEqual(pages.slice(0, -1))
    expect((await searchWith({ limits: { ranked: 40 } }).find(input)).notices).toEqual([])
  })

  it("pages by a user's helper whose order uses its value", async () => {
    const near = defineHelper({
      type: 'float',
      where: () => sql`TRUE`,
      order: (x) => sql`abs(id - ${x}::float8) / 3`,
    })
    const own = searchWith({}, defineQbe({ table: 'docs', key: 'id', helpers: { near } }))
    expect(idsOf(await allPages(own, { criteria: { near: 20.1 }, orderBy: ['near'] }))).toEqual(
      await idsBy('abs(id - 20.1)'),
    )
  })

  it('pages a view by a composite key, whatever the select list calls things', async () => {
    await run(`CREATE VIEW pairs AS SELECT id % 3 AS a, id::text AS b, id AS n, state FROM docs`)
    const pairs = defineQbe({
      table: ['public', 'pairs'],
      key: ['a', 'b'],
      document: 'state',
      helpers,
    })
    const pages = await allPages(searchWith({ select: sql`pairs.n AS id, 0 AS a` }, pairs), {
      orderBy: [['stars', true]],
      limit: 4,
    })
    expect(idsOf(pages)).toEqual(
      await idsBy(`${stars} DESC NULLS LAST, id % 3 DESC, id::text DESC`),
    )
  })
})

describe('cursors', () => {
  it('leads back from a page that has become empty', async () => {
    const { nextCursor } = await search.find({ limit: 49 })
    const shrunk = searchWith({ scope: () => sql`id < 50` })
    const empty = await shrunk.find({ cursor: nextCursor })
    expect(empty).toMatchObject({ hits: [], nextCursor: null })
    expect(idsOf(await shrunk.find({ cursor: empty.previousCursor, limit: 2 }))).toEqual([48, 49])
  })

  it("holds nothing but its row's sort values and key", async () => {
    const { nextCursor } = await search.find({
      criteria: { text: 'newt' },
      orderBy: ['stars'],
      limit: 1,
    })
    expect(JSON.parse(Buffer.from(nextCursor.slice(0, -6), 'base64url'))).toEqual([
      expect.stringMatching(/^.{6}$/),
      '>',
      ['1', '2'],
    ])
  })

  it.each([[{ orderBy: [['stars', true]] }], [{ orderBy: ['at'] }], [{}]])(
    'is refused by the order %j',
    async (input) => {
      const { nextCursor: cursor } = await search.find({ orderBy: ['stars'] })
      expect((await failureOf(search.find({ ...input, cursor }))).issues).toMatchObject([
        { path: ['cursor'], code: 'cursor_mismatch' },
      ])
    },
  )

  it('is refused when damaged, and when edited gives a page or a refusal', async () => {
    const input = { orderBy: ['stars', ['at', true]] }
    const { nextCursor } = await search.find(input)
    const refusal = {
      code: 'invalid_input',
      issues: [{ path: ['cursor'], code: 'invalid_cursor' }],
    }
    for (const cursor of [nextCursor.slice(0, -1), `x${nextCursor.slice(1)}`, 'nonsense', 7, {}]) {
      expect(await failureOf(search.find({ ...input, cursor }))).toMatchObject(refusal)
    }
    const [tag] = JSON.parse(Buffer.from(nextCursor.slice(0, -6), 'base64url'))
    const value = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom(
        '1',
        '2024-01-01',
        '99999999999',
        '2024-02-30',
        '2024-01-01 +99',
        "'",
        '\0',
        null,
      ),
      fc.jsonValue(),
    )
    const edited = fc.record({
      side: fc.constantFrom('>', '<', '>=', '<=', ';'),
      position: fc.array(value, { minLength: 2, maxLength: 4 }),
    })
    const total = fc.asyncProperty(edited, async (cursor) => {
      const outcome = await search
        .find({ ...input, cursor: writeCursor(tag, cursor) })
        .catch((error) => error)
      expect(outcome).toMatchObject(outcome instanceof Error ? refusal : { notices: [] })
    })
    await fc.assert(total, fuzz(500))
  })
})

describe('rows', () => {
  it('are the same from a pool and a Database', async () => {
    const pool = new pg.Pool({ connectionString: url })
    const select = sql`id, 9007199254740993::int8 AS big, 1.10 AS price, date '2024-02-29' AS day, timestamptz '2024-02-29 10:00:00.000001+02' AS at`
    const row = {
      id: 1,
      big: '9007199254740993',
      price: '1.10',
      day: '2024-02-29',
      at: '2024-02-29T08:00:00.000001Z',
    }
    for (const source of [db, pool, () => pool]) {
      expect((await searchWith({ db: source, select }).find({ limit: 1 })).hits).toStrictEqual([
        { row, snippets: {} },
      ])
    }
    await pool.end()
  })

  it('go through the row schema', async () => {
    expect(
      idsOf(
        await searchWith({ row: z.object({ id: z.number().transform(String) }) }).find({
          limit: 1,
        }),
      ),
    ).toEqual(['1'])
    const error = await failureOf(
      searchWith({ row: z.object({ id: z.string() }), onError() {} }).find({}),
    )
    expect(error).toMatchObject({
      code: 'internal',
      cause: { message: expect.stringContaining('id: ') },
    })
  })

  it('come 20 at a time, and at most 200', async () => {
    expect((await search.find({})).hits).toHaveLength(20)
    expect((await failureOf(search.find({ limit: 201 }))).message).toContain('the pageSize limit')
    for (const limit of [0, 1.5, '5'])
      expect((await failureOf(search.find({ limit }))).issues[0].path).toEqual(['limit'])
    expect((await failureOf(search.find({ critera: {} }))).issues).toMatchObject([
      { path: ['critera'], code: 'unknown_name' },
    ])
  })

  it('are what the shown statement gives', async () => {
    const input = { criteria: { stars: { min: 2 } }, limit: 200 }
    const { rows } = await db.pool.query(await search.statement(input))
    expect(rows.map(({ id }) => id)).toEqual(idsOf(await search.find(input)))
  })
})
