import { contains, defineQbe, fulltext, match, related, scalar, textArray } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { beforeEach, describe, expect, test } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { catalogOf } from '../testing/catalog.ts'

const { url, db, run, documents, ids } = await openDatabase()
const { indexes, columns } = catalogOf(db, 'docs')
const docs = (helpers, more) =>
  defineQbe({ table: 'docs', key: 'id', document: 'state', helpers, ...more })
const stars = docs({ stars: scalar('stars', { type: 'int' }) })
const stored = docs({
  text: fulltext('body', 'english', { stored: true, unaccent: true }),
  stars: scalar('stars', { type: 'int', stored: true }),
})

beforeEach(async () => {
  await run('DROP TABLE IF EXISTS docs CASCADE')
  await documents('docs', [
    { stars: 1, body: 'café' },
    { stars: 2, body: 'newt' },
  ])
})

test('makes what a registry needs, analyzes, and then has nothing to do', async () => {
  const events = []
  const { changes } = await applyRegistry(db, stored, {
    allowRewrite: true,
    onProgress: (event) => events.push(event),
  })
  expect(changes.map((text) => text.split(' ', 2).join(' '))).toEqual([
    'ALTER TABLE',
    'CREATE INDEX',
    'CREATE INDEX',
  ])
  expect(events.at(-1)).toMatchObject({ kind: 'done', sql: 'ANALYZE "public"."docs"' })
  expect(await ids(stored, { text: 'cafe' })).toEqual([1])

  const before = await indexes()
  const onProgress = (event) => events.push(event)
  events.length = 0
  expect(await applyRegistry(db, stored, { onProgress })).toEqual({ changes: [], warnings: [] })
  expect([events, await indexes()]).toEqual([[], before])
})

test('analyzes a table that was filled after the first run', async () => {
  await documents('docs', [])
  await applyRegistry(db, stars)
  await run(`INSERT INTO docs VALUES (1, '{"stars": 1}')`)
  const steps = []
  await applyRegistry(db, stars, { onProgress: (event) => steps.push(event.sql) })
  expect(steps).toContain('ANALYZE "public"."docs"')
})

test('refuses to rewrite a table with rows, before any change', async () => {
  await expect(applyRegistry(db, stored)).rejects.toMatchObject({
    code: 'setup_required',
    message: expect.stringMatching(/text, stars rewrites "docs".*--allow-rewrite/),
  })
  expect([await indexes(), await columns()]).toEqual([[], []])
  await run('DELETE FROM docs')
  await applyRegistry(db, stored)
  expect(await columns()).toHaveLength(2)
})

test('several processes at once take turns', async () => {
  const pools = [1, 2, 3].map(() => new pg.Pool({ connectionString: url, max: 1 }))
  const results = await Promise.all(
    pools.map((pool) => applyRegistry(pool, stored, { allowRewrite: true })),
  )
  await Promise.all(pools.map((pool) => pool.end()))
  expect(results.map(({ changes }) => changes.length).sort()).toEqual([0, 0, 3])
  expect((await indexes()).map(({ valid }) => valid)).toEqual([true, true])
})

test('gives way to other sessions while it waits for a lock', async () => {
  let applied
  await db.transaction(async (tx) => {
    await tx.execute(sql`SELECT FROM docs`)
    await new Promise((resolve) => {
      const onProgress = ({ kind }) => kind === 'waiting' && resolve()
      applied = applyRegistry(db, stored, { allowRewrite: true, onProgress })
    })
    expect(await ids(stars, { stars: 1 })).toEqual([1])
  })
  expect((await applied).changes).toHaveLength(3)
})

test('a signal stops it, and the next run completes the work', async () => {
  const stop = new AbortController()
  const onProgress = () => stop.abort(new Error('enough'))
  await expect(applyRegistry(db, stars, { signal: stop.signal, onProgress })).rejects.toThrow(
    'enough',
  )
  expect((await applyRegistry(db, stars)).changes).toHaveLength(1)
})

describe('a build that fails', () => {
  beforeEach(() => run(`INSERT INTO docs VALUES (3, '{"stars": "many"}')`))

  test('names the helper and the fix, and leaves no index', async () => {
    await expect(applyRegistry(db, stars)).rejects.toThrow(/for stars failed: .*"many".*lenient/)
    expect(await indexes()).toEqual([])
  })

  test('is rebuilt when somebody else left it invalid', async () => {
    await expect(run(stars.indexSql())).rejects.toThrow('many')
    await expect(applyRegistry(db, stars)).rejects.toThrow('Rebuilding invalid')
    expect(await indexes()).toMatchObject([{ valid: false }])
    await run('DELETE FROM docs WHERE id = 3')
    await applyRegistry(db, stars)
    expect(await indexes()).toMatchObject([{ valid: true }])
  })
})

test('warns of just the helpers that can now refuse a write', async () => {
  await run('ALTER TABLE docs ADD code varchar(20), ADD tags text[], ADD n int, ADD digits text')
  const { warnings } = await applyRegistry(
    db,
    docs({
      strict: scalar('stars', { type: 'int' }),
      computed: scalar('trim(digits)', { type: 'int' }),
      lenient: scalar('other', { type: 'int', lenient: true }),
      column: scalar(sql`n`, { type: 'int' }),
      author: scalar('author'),
      code: scalar(sql`code`),
      tags: textArray(sql`tags`),
      keywords: textArray('keywords'),
      title: contains('title'),
      status: match('status'),
      text: fulltext('body', 'english'),
    }),
  )
  expect(warnings.map((text) => /^(\w+): .*(cast|long text)/.exec(text).slice(1))).toEqual([
    ['strict', 'cast'],
    ['computed', 'cast'],
    ['author', 'long text'],
    ['tags', 'long text'],
    ['text', 'long text'],
  ])
})

test('indexes the tables of a relation', async () => {
  await run('CREATE TABLE notes (id int PRIMARY KEY, doc int, score int)')
  const helpers = { score: scalar('score', { type: 'int' }) }
  const notes = defineQbe({ table: 'notes', key: 'id', helpers })
  const on = (doc, note) => sql`${note}.doc = ${doc}.id`
  await applyRegistry(db, docs({ note: related(notes, { on }) }))
  expect(await catalogOf(db, 'notes').indexes()).toHaveLength(2)
})

test('says what a view cannot have, and indexes a materialized one', async () => {
  await run('CREATE VIEW seen AS TABLE docs', 'CREATE MATERIALIZED VIEW kept AS TABLE docs')
  const helpers = { stars: scalar('stars', { type: 'int', lenient: true }) }
  expect(await applyRegistry(db, docs(helpers, { table: 'seen' }))).toEqual({
    changes: [],
    warnings: [expect.stringContaining('"seen" is a view, which cannot be indexed')],
  })
  expect((await applyRegistry(db, docs(helpers, { table: 'kept' }))).changes).toHaveLength(1)
  const storing = docs({ a: scalar('a', { stored: true }) }, { table: 'seen' })
  await expect(applyRegistry(db, storing)).rejects.toThrow('Remove stored from a')
})

test('names a table that does not exist', async () => {
  await expect(applyRegistry(db, docs({}, { table: ['no', 'such'] }))).rejects.toThrow(
    'There is no table or view "no"."such".',
  )
})

test.each([
  ['a table', '', false],
  ['a stored column', '', true],
  ['partitions', 'PARTITION BY HASH (id)', false],
])(
  'gives the planner finer statistics of a JSON array, for %s',
  async (_, partitioning, stored) => {
    await run(
      'DROP SCHEMA IF EXISTS tuned CASCADE',
      'CREATE SCHEMA tuned',
      `CREATE TABLE tuned.tagged (id int PRIMARY KEY, state jsonb) ${partitioning}`,
      partitioning
        ? 'CREATE TABLE tuned.part PARTITION OF tuned.tagged FOR VALUES WITH (MODULUS 1, REMAINDER 0)'
        : [],
      `INSERT INTO tuned.tagged SELECT n, jsonb_build_object('tags', ARRAY[md5(n::text), 't' || n % 250])
      FROM generate_series(1, 20000) AS n`,
    )
    const helpers = { tags: textArray('tags', { stored }) }
    const tagged = defineQbe({ table: ['tuned', 'tagged'], key: 'id', document: 'state', helpers })
    await applyRegistry(db, tagged, { allowRewrite: true })
    const where = tagged.where({ tags: ['t1', 't2', 't3'] })
    const plan = await db.one(sql`EXPLAIN (FORMAT JSON) SELECT FROM tuned.tagged WHERE ${where}`)
    expect(plan['QUERY PLAN'][0].Plan['Plan Rows']).toSatisfy((rows) => rows > 120 && rows < 400)
    const sampled = sql`SELECT max(cardinality(histogram_bounds)) FROM pg_stats WHERE schemaname = 'tuned'`
    expect(await db.one(sampled)).toEqual({ max: 1001 })
  },
)
