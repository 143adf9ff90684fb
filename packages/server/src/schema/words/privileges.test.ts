import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { randomBytes } from 'node:crypto'
import { afterAll, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'
import { COLUMNS, wordsOn } from './testing/notes.ts'

const { db, run } = await openDatabase()
const roles = ['owner', 'writer', 'tenant', 'stranger'].map(
  (name) => `${name}_${randomBytes(6).toString('hex')}`,
)
const [owner, writer, tenant, stranger] = roles
await run(
  roles.map((role) => `CREATE ROLE ${role}`),
  `ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO ${stranger}`,
  `ALTER DEFAULT PRIVILEGES GRANT ALL ON SCHEMAS TO ${stranger}`,
  `CREATE TABLE notes ${COLUMNS}`,
  `REVOKE ALL ON notes FROM ${stranger}`,
  `ALTER TABLE notes OWNER TO ${owner}`,
  `INSERT INTO notes VALUES (1, 'newt', 'pond', 1), (2, 'secret newt', 'pond', 2)`,
  `GRANT INSERT ON notes TO ${writer}`,
  `GRANT SELECT, UPDATE ON notes TO ${tenant}`,
)
afterAll(() => run(`DROP OWNED BY ${roles.join()} CASCADE`, `DROP ROLE ${roles.join()}`))
const { qbe, apply, state, wrong } = wordsOn(db, 'notes')
await apply()
const { view, data } = (await state()).objects

const as = (role, work) =>
  db.transaction(async (tx) => {
    await tx.execute(sql.raw(`SET LOCAL ROLE ${role}`))
    return typeof work === 'function' ? work(tx) : tx.query(work)
  })

it('lets a role write that may do nothing else', async () => {
  await as(writer, sql`INSERT INTO notes VALUES (3, 'toad', '', 2)`)
  expect(await wrong()).toEqual([])
})

it.each([
  sql`SELECT * FROM ${view}`,
  sql`SELECT count(*) FROM ${view}`,
  sql`SELECT * FROM ${data}`,
  sql`DELETE FROM ${data}`,
  sql`DELETE FROM ${view}`,
])(
  'shows nothing to a role that may not read the table, whatever its default grants: %#',
  async (statement) => {
    expect((await failureOf(as(stranger, statement))).code).toMatch(/^(42501|55000)$/)
  },
)

it('follows row-level security, also when that is forced and turned on later', async () => {
  const client = await db.pool.connect()
  const prepared = {
    name: 'words',
    text: sql`SELECT qbe_key_0::int AS id FROM ${view} WHERE qbe_words @@ 'newt'`.inline(),
  }
  await client.query(prepared)
  await run(
    'ALTER TABLE notes ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY',
    `CREATE POLICY own ON notes TO ${tenant} USING (status = 1)`,
  )
  await client.query(`SET ROLE ${tenant}`)
  // A plan from before is either made again or refused.
  expect(
    await client.query(prepared).then(
      ({ rows }) => rows,
      ({ code }) => code,
    ),
  ).toBeOneOf([[{ id: 1 }], '42501'])
  client.release(true)

  expect(await as(tenant, sql`SELECT qbe_key_0::int AS id FROM ${view}`)).toEqual([{ id: 1 }])
  const search = createSearch(qbe, { db, select: sql`id`, around: (_, work) => as(tenant, work) })
  expect(idsOf(await search.find({ criteria: { text: 'nwet' } }))).toEqual([1])
  expect(await search.find({ criteria: { text: 'secert' } })).toMatchObject({
    hits: [],
    notices: [],
  })
  await as(tenant, sql`UPDATE notes SET body = 'reeds'`)
  expect(await wrong()).toEqual([])
})
