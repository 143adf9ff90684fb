import { defineQbe, fulltext, match, scalar, textArray } from '@qbe-kit/core'
import { collect, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { randomBytes } from 'node:crypto'
import { afterAll, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'

const { db, run } = await openDatabase()
// Roles belong to the server, which other test runs may share.
const role = `reader_${randomBytes(6).toString('hex')}`
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    column: scalar(sql`code`, { type: 'int' }),
    stored: scalar('m', { type: 'int', stored: true }),
    property: scalar('n', { type: 'int' }),
    match: match('n', { type: 'int' }),
    tags: textArray('tags', { stored: true }),
    text: fulltext('body', 'english', { stored: true }),
    team: scalar(sql`team`, { facet: true, suggest: true, index: false }),
  },
})
await run(
  `CREATE TABLE docs (id int PRIMARY KEY, team text, code int, state jsonb)`,
  docs.setupSql(),
  `INSERT INTO docs SELECT n, chr(97 + n % 2), n,
    jsonb_build_object('n', n, 'm', n, 'tags', ARRAY['t' || n], 'body', 'w' || n, 'filler', repeat('x', 600))
    FROM generate_series(1, 30000) AS n`,
  docs.indexSql(),
  'ANALYZE',
  `CREATE ROLE ${role}`,
  `GRANT SELECT ON docs TO ${role}`,
  `ALTER TABLE docs ENABLE ROW LEVEL SECURITY`,
  `CREATE POLICY own_team ON docs USING (team = current_setting('app.team'))`,
)
afterAll(() => run(`DROP OWNED BY ${role}`, `DROP ROLE ${role}`))

/** The recipe of docs/security.md. */
const around = (context, run) =>
  db.transaction(async (tx) => {
    await tx.execute(
      sql`SELECT set_config('role', ${role}, true), set_config('app.team', ${context.team}, true)`,
    )
    await run(tx)
  })
const searchWith = (options) =>
  createSearch(docs, { db, select: sql`id, team`, around, onError() {}, ...options })

it('applies the policy to every call, and leaves no role behind', async () => {
  const search = searchWith({ limits: { timeout: 50_000 } })
  const criteria = { column: { max: 4 } }
  const [a, b] = await Promise.all(['a', 'b'].map((team) => search.find({ criteria }, { team })))
  expect([a, b].map(({ hits }) => hits.map(({ row }) => row.id))).toEqual([
    [2, 4],
    [1, 3],
  ])
  const context = { team: 'a' }
  expect(await collect(search.stream({ criteria }, context))).toEqual(a.hits.map(({ row }) => row))
  expect((await search.count({}, context)).count / 15_000).toBeCloseTo(1, 1)
  expect((await search.facets({}, context)).team.values).toMatchObject([{ value: 'a' }])
  expect(await search.suggest({ name: 'team', text: 'b' }, context)).toEqual([])
  expect(await db.one(sql`SELECT count(*)::int FROM docs`)).toEqual({ count: 30_000 })
})

it.each([
  ['column', 42, true],
  ['stored', 42, true],
  ['property', 42, false],
  ['match', 42, false],
  ['tags', 't42', false],
  ['text', 'w42', false],
])('under a policy, %s = %s uses its index: %s', async (name, value, isIndexed) => {
  const usesIndex = async (connection) => {
    const plan = await connection.query(
      sql`EXPLAIN SELECT * FROM docs WHERE ${docs.where({ [name]: value })}`,
    )
    return JSON.stringify(plan).includes('Index Cond')
  }
  expect(await usesIndex(db)).toBe(true)
  let underPolicy
  await around({ team: 'a' }, async (tx) => (underPolicy = await usesIndex(tx)))
  expect(underPolicy).toBe(isIndexed)
})

it.each([
  ['never calls run', async () => ({ hits: [] })],
  ['does not wait for run', (context, run) => around(context, (tx) => void run(tx).catch(String))],
  ['hides a failure', (_, run) => run({}).catch(() => ({ hits: [] }))],
])('fails when around %s', async (_, broken) => {
  const error = await failureOf(searchWith({ around: broken }).facets({}, { team: 'a' }))
  expect(error.code).toBe('internal')
})
