import { defineQbe, fulltext, scalar, textArray, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it, onTestFinished } from 'vitest'
import { applyRegistry, createSearch } from '../../index.ts'

// Which work is done, as the statements and their plans show. Times are the benchmark's business.

const { db, run } = await openDatabase()
const ROWS = 60_000
await run(
  `CREATE UNLOGGED TABLE notes (id int PRIMARY KEY, body text, shelf int, colour text, tags text[], author text)
   WITH (fillfactor = 25)`,
  `INSERT INTO notes SELECT id,
     concat_ws(' ', CASE WHEN id % 4 = 0 THEN 'pond' END, CASE WHEN id % 199 = 0 THEN 'newt' END),
     id % 3, (ARRAY['red', 'green'])[1 + id / 7 % 2], ARRAY['all', 't' || id % 5], 'Ann Lee ' || id % 900
   FROM generate_series(1, ${ROWS}) AS id`,
  `UPDATE notes SET author = 'Zoë "Z" O’Pond', tags = tags || 'still Water'::text WHERE id = 31337`,
)
const qbe = defineQbe({
  table: 'notes',
  key: 'id',
  helpers: {
    words: fulltext('body', 'simple', { stored: true }),
    text: textSearch('body', 'simple', { stored: true }),
    id: scalar('id', { type: 'int', facet: true }),
    shelf: scalar('shelf', { type: 'int', facet: 'values' }),
    colour: scalar('colour', { facet: true }),
    tags: textArray('tags', { facet: true, suggest: true }),
    author: scalar('author', { suggest: true, unaccent: true }),
  },
})
await applyRegistry(db.pool, qbe, { allowRewrite: true })
await run('VACUUM ANALYZE notes')

function watch(options = {}) {
  const statements = []
  const search = createSearch(qbe, {
    db,
    select: sql`id`,
    limits: { timeout: 50_000 },
    logValues: true,
    onStatement: (event) => statements.push(event),
    ...options,
  })
  const readings = () => statements.filter(({ text }) => /AS qbe_total|ctid/.test(text))
  return { search, statements, readings }
}

async function planOf({ text, values }) {
  const { rows } = await db.pool.query(`EXPLAIN ${text}`, values)
  return rows.map((row) => row['QUERY PLAN']).join('\n')
}

describe.each(['words', 'text'])('a search by %s', (name) => {
  const criteria = { [name]: 'pond' }

  it('reads a common word once by its index, for the count and every facet', async () => {
    const { search, readings } = watch()
    const { count, facets } = await search.screen({ criteria })
    expect(count.count).toBe(15_000)
    expect(facets.shelf.values.map((entry) => entry.count)).toEqual([5000, 5000, 5000])
    expect(readings()).toHaveLength(1)
    expect(readings()[0].text).not.toContain('ctid')
  })

  it('reads it once for ticked facets too, each without its own criterion', async () => {
    const { search, readings } = watch()
    const ticked = { ...criteria, shelf: 1, colour: 'red', tags: { all: ['t0'] } }
    const { count, facets } = await search.screen({ criteria: ticked })
    expect(readings()).toHaveLength(1)
    expect(count).toEqual(await search.count({ criteria: ticked }))
    expect(Object.values(facets).map(({ values }) => values.length)).toEqual([12, 3, 2, 2])
    for (const facet of ['shelf', 'colour', 'id']) {
      for (const { value, count } of facets[facet].values)
        expect((await search.count({ criteria: { ...ticked, [facet]: value } })).count).toBe(count)
    }
  })
})

it.each(['words', 'text'])(
  "leaves the caller's settings as they were, after a search by %s",
  async (name) => {
    const SETTINGS = sql`concat_ws(' ', current_setting('jit'), current_setting('work_mem'), current_setting('enable_seqscan'))`
    const client = await db.pool.connect()
    onTestFinished(() => client.release(true))
    await client.query(`SET jit = on; SET work_mem = '5MB'; SET cpu_index_tuple_cost = 10`)
    for (const start of ['SELECT', 'BEGIN']) {
      await client.query(start)
      // The scope is part of every statement that reads rows, so it sees their settings.
      const scope = () => sql`set_config('test.seen', ${SETTINGS}, false) IS NOT NULL`
      await watch({ db: client, scope }).search.count({ criteria: { [name]: 'pond' } })
      const { rows } = await client.query(
        sql`SELECT current_setting('test.seen') AS during, ${SETTINGS} AS after`.query(),
      )
      expect(rows).toEqual([{ during: 'off 32MB off', after: 'on 5MB on' }])
    }
  },
)

describe('a rare word with broad filters', () => {
  const criteria = { words: 'newt', tags: 'all', colour: 'red' }

  it("is read by the word's index alone, and the planner is asked once", async () => {
    const { search, statements } = watch()
    const { hits } = await search.find({ criteria, limit: 200 })
    const expected = Array.from({ length: ROWS / 199 }, (_, at) => (at + 1) * 199).filter(
      (id) => Math.floor(id / 7) % 2 === 0,
    )
    expect(hits.map(({ row }) => row.id).sort((a, b) => a - b)).toEqual(expected)
    expect(statements.at(-1).text).toMatch(/"tags".*"colour".*IS TRUE/s)
    expect((await planOf(statements.at(-1))).match(/Index Scan on \w+/g)).toEqual([
      expect.stringContaining('words'),
    ])
    await search.find({ criteria })
    expect(statements.filter(({ text }) => text.startsWith('EXPLAIN'))).toHaveLength(1)
  })

  it('leaves alone a filter on what is sorted, and filters that are all broad', async () => {
    const { search } = watch()
    for (const input of [
      { criteria: { words: 'newt', id: { min: 100 } }, orderBy: ['id'] },
      { criteria: { ...criteria, words: 'pond' } },
    ])
      expect((await search.statement(input)).text).not.toContain('IS TRUE')
  })
})

describe('suggest', () => {
  const CASES = [
    ['author', 'zoe', [{ value: 'Zoë "Z" O’Pond', count: 1 }]],
    ['author', '"z" o’p', [{ value: 'Zoë "Z" O’Pond', count: 1 }]],
    ['author', 'lee 899', [{ value: 'Ann Lee 899', count: 66 }]],
    ['author', "'&!:* x\\", []],
    ['tags', 'WAT', [{ value: 'still Water', count: 1 }]],
    ['tags', 'water still', []],
  ]

  it.each(CASES)('reads %s for "%s" by its index', async (name, text, expected) => {
    const { search, readings } = watch()
    expect(await search.suggest({ name, text })).toEqual(expected)
    expect(await planOf(readings()[0])).toMatch(/Index Cond: \(qbe_words/)
  })

  it('gives the same without the index', async () => {
    await run('DROP FUNCTION qbe_words CASCADE')
    for (const [name, text, expected] of CASES)
      expect(await watch().search.suggest({ name, text })).toEqual(expected)
  })
})
