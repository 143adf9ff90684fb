import { contains, defineQbe, fulltext, scalar, textSearch } from '@qbe-kit/core'
import { collect } from '@qbe-kit/dev/testing'
import { applyRegistry, createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { afterAll, expect, it } from 'vitest'
import { COLUMNS, docs, everyAnswer, INSERT, searchOn } from './support/docs.ts'
import { openServer } from './support/servers.ts'

// As a managed host has it: no superuser, extensions in a schema of their own, and its own settings.
const server = await openServer()
await server.run(
  'CREATE ROLE owner LOGIN',
  'CREATE ROLE app LOGIN',
  'CREATE DATABASE managed',
  'ALTER DATABASE managed SET extra_float_digits = 0',
  `ALTER DATABASE managed SET DateStyle = 'SQL, DMY'`,
  `ALTER DATABASE managed SET TimeZone = 'Asia/Kolkata'`,
  `ALTER ROLE app SET statement_timeout = '30s'`,
  'ALTER ROLE app SET default_transaction_read_only = on',
)
const [host, owner, app] = ['postgres', 'owner', 'app'].map(
  (user) => new pg.Pool({ host: '127.0.0.1', port: server.port, user, database: 'managed' }),
)
afterAll(() => Promise.all([host, owner, app].map((pool) => pool.end())))
await host.query(`
  CREATE SCHEMA extensions;
  CREATE EXTENSION pg_trgm SCHEMA extensions;
  CREATE EXTENSION unaccent SCHEMA extensions;
  GRANT USAGE ON SCHEMA extensions TO PUBLIC;
  GRANT CREATE ON SCHEMA public TO owner;
  ALTER DEFAULT PRIVILEGES FOR ROLE owner GRANT SELECT ON TABLES TO app`)

const people = defineQbe({
  table: 'people',
  key: 'id',
  helpers: {
    name: contains('name', { fuzzy: true, unaccent: true }),
    text: fulltext('name', 'english', { unaccent: true, stored: true }),
    box: textSearch('name', 'english', { stored: true }),
    share: scalar('share', { type: 'float' }),
    seen: scalar('seen', { type: 'timestamptz', facet: true }),
  },
})
const SET_UP = [
  `CREATE TABLE docs ${COLUMNS}`,
  INSERT,
  `CREATE TABLE people AS SELECT id, 'Zoë Salamander ' || id AS name, id / 3::float8 AS share,
    timestamptz '2024-01-01 00:00Z' + id * interval '7 hours' AS seen
  FROM generate_series(1, 100) AS id`,
]
await server.run(SET_UP)
for (const text of SET_UP) await owner.query(text)
for (const qbe of [docs, people]) {
  for (const db of [server.db, owner]) await applyRegistry(db, qbe, { allowRewrite: true })
}
const peopleOn = (db) =>
  createSearch(people, { db, select: sql`id, share, seen`, limits: { timeout: 50_000 } })

it('gives the answers of a default server', async () => {
  expect(await everyAnswer(searchOn(app))).toEqual(await everyAnswer(searchOn(server.db)))
  const answers = (search) => Promise.all([search.facets({}), collect(search.stream({}))])
  expect(await answers(peopleOn(app))).toEqual(await answers(peopleOn(server.db)))
})

it.each([
  { criteria: { name: 'zoe' } },
  { criteria: { name: 'salamandre' } },
  { criteria: { text: 'zoe' } },
  { criteria: { box: 'zoe salamandre' } },
  { orderBy: ['share'] },
  { orderBy: [['seen', true]] },
])('pages through every row once for %j', async (input) => {
  const ids = []
  let cursor
  do {
    const page = await peopleOn(app).find({ ...input, cursor })
    ids.push(...page.hits.map(({ row }) => row.id))
    cursor = page.nextCursor
  } while (cursor && ids.length <= 100)
  expect([ids.length, new Set(ids).size]).toEqual([100, 100])
})

it.each([
  ['the owner', owner],
  ['a role that only reads', app],
])('has nothing left to apply for %s', async (_, db) => {
  expect(await applyRegistry(db, people)).toEqual({ changes: [], warnings: [] })
})
