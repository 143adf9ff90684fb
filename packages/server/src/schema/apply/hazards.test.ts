import { defineQbe, scalar, textSearch } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it, onTestFinished } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { scriptItems } from '../script/statements.ts'
import { COLUMNS, wordsOn } from '../words/testing/notes.ts'

const { db, run } = await openDatabase()
const { version } = await db.one(
  sql`SELECT current_setting('server_version_num')::int / 10000 AS version`,
)
let tables = 0

async function open(stored, columns = COLUMNS) {
  const table = `notes_${++tables}`
  await run(
    `CREATE TABLE ${table} ${columns}`,
    `INSERT INTO ${table} (id, title) VALUES (1, 'newt')`,
  )
  const notes = wordsOn(db, table, { stored })
  const script = (isPlain) =>
    scriptItems([{ qbe: notes.qbe }], isPlain).items.flatMap(({ statements }) => statements)
  return {
    table,
    script,
    codes: async () => (await notes.findings()).map(({ code }) => code),
    ...notes,
  }
}

async function hold(statement) {
  const client = await db.pool.connect()
  onTestFinished(() => client.release(true))
  await client.query(`BEGIN; ${statement}`)
  return () => client.query('COMMIT')
}

it.runIf(version >= 18)(
  'adds no column that a publication would refuse every UPDATE for',
  async () => {
    const { table, apply, script, codes } = await open(true)
    await run(
      `ALTER TABLE ${table} REPLICA IDENTITY FULL`,
      `CREATE PUBLICATION feed FOR TABLE ${table}`,
    )
    expect((await failureOf(apply({ allowRewrite: true }))).message).toMatch(
      /publication feed.*stored: 'table'/,
    )
    expect((await failureOf(run(script()))).message).toContain('REPLICA IDENTITY FULL')
    await wordsOn(db, table).apply()
    await run(`UPDATE ${table} SET title = 'toad'`, `ALTER TABLE ${table} REPLICA IDENTITY DEFAULT`)
    await apply({ allowRewrite: true, prune: true })
    await run(`ALTER TABLE ${table} REPLICA IDENTITY FULL`)
    expect(await codes()).toEqual(['blocked_writes'])
  },
)

it('turns off the pending list of an index that is already built', async () => {
  const { table, qbe, apply, codes } = await open(true)
  await run(qbe.setupSql(), qbe.indexSql(), `UPDATE ${table} SET title = 'toad'`)
  const { name } = qbe.ddl().at(-1)
  const index = () =>
    db.one(sql`SELECT relfilenode, reloptions FROM pg_class WHERE relname = ${name}`)
  const before = await index()
  expect(await codes()).toEqual(['pending_list'])
  expect((await apply()).changes).toEqual([])
  expect(await index()).toEqual({ ...before, reloptions: ['fastupdate=off'] })
  expect(await db.one(sql`SELECT gin_clean_pending_list(${name}::regclass)::int AS pages`)).toEqual(
    { pages: 0 },
  )
})

it('finds a trigger that makes every UPDATE tokenize, and a column that is stale', async () => {
  await run(
    `CREATE TYPE kind AS ENUM ('newt')`,
    `CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'`,
  )
  const { table, apply, codes, findings } = await open(
    true,
    '(id int PRIMARY KEY, title kind, body text)',
  )
  await apply({ allowRewrite: true })
  await run(
    `CREATE TRIGGER touch BEFORE UPDATE ON ${table} FOR EACH ROW EXECUTE FUNCTION touch()`,
    `ALTER TYPE kind RENAME VALUE 'newt' TO 'toad'`,
  )
  expect(await codes()).toEqual(['costly_updates', 'stale_words'])
  await run(/`(UPDATE .*?)`/.exec((await findings())[1].fix)[1])
  expect(await codes()).toEqual(['costly_updates'])
})

it.each(['STORED', ...(version >= 18 ? ['VIRTUAL'] : [])])(
  'goes on past a %s generated column, which a table of words can read',
  async (kind) => {
    const columns = `(id int PRIMARY KEY, title text, body text GENERATED ALWAYS AS (title || 'let') ${kind})`
    const { table } = await open(true, columns)
    const helpers = { text: textSearch('body', 'english', { stored: true }), body: scalar('body') }
    const { warnings } = await applyRegistry(db, defineQbe({ table, key: 'id', helpers }), {
      allowRewrite: true,
    })
    expect(warnings[0]).toMatch(/generated column.*stored: 'table'/)
    const words = wordsOn(db, table, { fields: 'body' })
    await words.apply()
    await run(`UPDATE ${table} SET title = 'frog'`)
    expect(await words.find('"froglet"')).toEqual([1])
  },
)

it.each([true, 'table'])(
  'has a script for stored: %s that waits for no lock for long, and with nothing to do takes none',
  async (stored) => {
    const { table, script, apply, find } = await open(stored)
    const commit = await hold(`UPDATE ${table} SET status = 1`)
    expect((await failureOf(run(script(true)))).code).toBe('55P03')
    await commit()
    await run(script(false))
    await apply()
    expect(await find('newt')).toEqual([1])
    await hold(`UPDATE ${table} SET status = 2`)
    await run(script(true))
  },
)

it.runIf(version >= 17)('lifts transaction_timeout', async () => {
  const { table, apply } = await open(true)
  await run(
    `CREATE FUNCTION slow() RETURNS event_trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(0.4); END'`,
    `CREATE EVENT TRIGGER slow ON table_rewrite EXECUTE FUNCTION slow()`,
  )
  onTestFinished(() => run('DROP EVENT TRIGGER slow'))
  const client = await db.pool.connect()
  await client.query(`SET transaction_timeout = 300`)
  const { qbe } = wordsOn(db, table, { stored: true })
  await applyRegistry({ pool: { connect: async () => client } }, qbe, { allowRewrite: true })
  expect((await apply()).changes).toEqual([])
})
