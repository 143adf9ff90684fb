import { defineQbe, fulltext, scalar, textArray, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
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

  async function askBoth({ search, readings }, contexts = []) {
    const [{ colour }, { count }] = await Promise.all([
      search.facets({ criteria }, contexts[0]),
      search.count({ criteria }, contexts[1]),
    ])
    const readers = new Set(readings().map(({ call }) => call))
    return [colour.values.reduce((sum, entry) => sum + entry.count, 0), count, readers.size]
  }

  it('gives a count the result of facets that are asked for with it', async () => {
    // Which of the two is ready first is a race, and a count that loses it reads for itself.
    await expect.poll(() => askBoth(watch()), { timeout: 30_000 }).toEqual([15_000, 15_000, 1])
  })

  it('shares nothing between scopes, or inside around', async () => {
    const scope = (most) => sql`id <= ${most}`
    expect(await askBoth(watch({ scope }), [60_000, 40_000])).toEqual([15_000, 10_000, 2])
    const opaque = (most) => sql`id <= ${{ toPostgres: () => most }}`
    expect(await askBoth(watch({ scope: opaque }), [60_000, 40_000])).toEqual([15_000, 10_000, 2])
    const around = (_, work) => db.transaction(work)
    expect(await askBoth(watch({ around }))).toEqual([15_000, 15_000, 2])
  })

  it('still counts when the facets are cancelled', async () => {
    const controller = new AbortController()
    const onStatement = ({ call, text }) =>
      call === 'facets' && text.includes('pg_inherits') && controller.abort()
    const { search } = watch({ onStatement })
    const [facets, count] = await Promise.allSettled([
      search.facets({ criteria }, undefined, { signal: controller.signal }),
      search.count({ criteria }),
    ])
    expect([facets.reason.code, count.value.count]).toEqual(['cancelled', 15_000])
  })
})

it("leaves the planner's settings in the caller's transaction as they were", async () => {
  await db.transaction(async (tx) => {
    const { search, statements } = watch({ db: tx })
    await tx.execute(sql`SET LOCAL random_page_cost = 100`)
    await search.count({ criteria: { words: 'pond' } })
    expect(statements.map(({ text }) => text).join()).toContain('enable_seqscan')
    expect(await tx.query(sql`SHOW enable_seqscan`)).toEqual([{ enable_seqscan: 'on' }])
  })
})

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
