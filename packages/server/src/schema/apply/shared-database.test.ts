import { contains, defineQbe, fulltext, scalar, textArray } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { randomBytes } from 'node:crypto'
import pg from 'pg'
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { z } from 'zod'
import { applyRegistry, createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'
import { withConnection } from '../connection.ts'
import { examine } from '../doctor/examine.ts'
import { catalogOf } from '../testing/catalog.ts'

const { db, url, run } = await openDatabase()
const role = `second_${randomBytes(6).toString('hex')}`
await run(`CREATE ROLE ${role}`)
afterAll(() => run(`DROP OWNED BY ${role}`, `DROP ROLE ${role}`))

const docsWith = (helpers) => defineQbe({ table: 'docs', key: 'id', helpers })
const docs = docsWith({
  name: contains('name', { unaccent: true }),
  text: fulltext('name', 'english', { unaccent: true, stored: true }),
  span: scalar('span', { type: 'interval', input: z.string(), lenient: true }),
})
const create = (schema) => [
  `CREATE SCHEMA IF NOT EXISTS ${schema}`,
  `CREATE TABLE ${schema}.docs (id int PRIMARY KEY, name text, span text, state jsonb)`,
  `INSERT INTO ${schema}.docs VALUES (1, 'Café ${schema}'), (2, 'Newt')`,
]
function poolWith(options) {
  const pool = new pg.Pool({ connectionString: url, options })
  onTestFinished(() => pool.end())
  return pool
}
const apply = (pool, qbe = docs) => applyRegistry(pool, qbe, { allowRewrite: true, name: 'docs' })
const faults = async (pool, qbe = docs) => {
  const [{ findings }] = await withConnection(pool, undefined, (db) => examine(db, [{ qbe }]))
  return findings.filter(({ level }) => level !== 'note')
}

async function expectWorking(pool) {
  const search = createSearch(docs, { db: pool, select: sql`id` })
  expect(idsOf(await search.find({ criteria: { name: 'cafe', text: 'cafe' } }))).toEqual([1])
  expect(await faults(pool)).toEqual([])
  expect((await apply(pool)).changes).toEqual([])
}

beforeEach(() =>
  run('DROP SCHEMA IF EXISTS public, extensions, one, two CASCADE', 'CREATE SCHEMA public'),
)

test('extensions may be off the search_path', async () => {
  await run(
    'CREATE SCHEMA extensions',
    'CREATE EXTENSION pg_trgm SCHEMA extensions',
    'CREATE EXTENSION unaccent SCHEMA extensions',
    create('public'),
  )
  await apply(db.pool)
  await expectWorking(db.pool)
})

test.each([
  [',public', 'public'],
  ['', 'one'],
])('each tenant has a schema, with the path TENANT%s', async (rest, home) => {
  await run(create('one'), create('two'))
  const pools = ['one', 'two'].map((schema) => poolWith(`-c search_path=${schema}${rest}`))
  for (const pool of pools) expect((await apply(pool)).changes).not.toEqual([])
  for (const pool of pools) await expectWorking(pool)
  const installed = sql`SELECT extnamespace::regnamespace::text AS home FROM pg_extension WHERE extname = 'pg_trgm'`
  expect(await db.one(installed)).toEqual({ home })
})

test('a second role with nothing to do does nothing', async () => {
  await run(
    create('public'),
    `GRANT USAGE ON SCHEMA public TO ${role}`,
    `GRANT SELECT ON docs TO ${role}`,
  )
  await apply(db.pool)
  const events = []
  const options = { name: 'docs', onProgress: (event) => events.push(event) }
  const result = await applyRegistry(poolWith(`-c role=${role}`), docs, options)
  expect([result, events]).toEqual([{ changes: [], warnings: [] }, []])
})

test('a function that has changed is replaced', async () => {
  await run(create('public'), `CREATE FUNCTION qbe_unaccent(text) RETURNS text IMMUTABLE RETURN $1`)
  await apply(db.pool)
  await expectWorking(db.pool)
})

test("the pool's query_timeout does not cut a step short", async () => {
  await run(create('public'))
  const pool = new pg.Pool({ connectionString: url, query_timeout: 1 })
  onTestFinished(() => pool.end())
  expect((await apply(pool)).changes).not.toEqual([])
})

test('tables that inherit get the indexes too, and lose them with the parent', async () => {
  await run(
    create('public'),
    'CREATE SCHEMA two',
    'CREATE TABLE child () INHERITS (docs)',
    'CREATE TABLE two.grandchild () INHERITS (child)',
  )
  const named = (options) =>
    docsWith({
      name: scalar('upper(name)', options),
      tags: textArray("state->'tags'", { json: true }),
    })
  expect((await faults(db.pool, named())).map(({ code }) => code)).toEqual(
    Array(6).fill('absent_index'),
  )
  await apply(db.pool, named({ stored: true }))
  expect(await apply(db.pool, named({ stored: true }))).toEqual({ changes: [], warnings: [] })
  await apply(db.pool, named())
  for (const table of ['docs', 'child', 'two.grandchild']) {
    expect(await catalogOf(db, table).indexes()).toHaveLength(2)
    expect(await catalogOf(db, table).columns()).toEqual([])
  }
  expect(await faults(db.pool, named())).toEqual([])
})

test('contains on a number gets advice in place of an index', async () => {
  await run(create('public'))
  const { warnings } = await apply(db.pool, docsWith({ code: contains('id') }))
  expect(warnings).toEqual([expect.stringMatching(/^code: .* cannot be indexed: .*::text/)])
})

test.each([
  ['(SELECT max(relname::text) FROM pg_class WHERE relpages = id)', 'it has a subquery'],
  ['concat(name, now())', 'it is not immutable'],
])('%s is reported as impossible to index', async (expression, reason) => {
  await run(create('public'))
  const qbe = docsWith({ odd: scalar(sql.raw(expression)), name: scalar('name') })
  const { changes, warnings } = await apply(db.pool, qbe)
  expect(changes).toHaveLength(1)
  expect(warnings[0]).toContain(`odd: its expression cannot be indexed: ${reason}`)
  expect(await faults(db.pool, qbe)).toMatchObject([
    { helper: 'odd', level: 'warning', code: 'unindexable_expression' },
  ])
  const stored = docsWith({ odd: scalar(sql.raw(expression), { stored: true }) })
  await expect(apply(db.pool, stored)).rejects.toThrow(`cannot be stored: ${reason}`)
})
