import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { expect, it, onTestFinished } from 'vitest'
import { COLUMNS, wordsOn } from './testing/notes.ts'

const { db, url, run } = await openDatabase()
let tables = 0

async function open(options) {
  const table = `notes_${++tables}`
  await run(
    `CREATE TABLE ${table} ${COLUMNS}`,
    `INSERT INTO ${table} VALUES (1, 'newt', 'pond'), (2, 'frog', 'pond')`,
  )
  const notes = wordsOn(db, table, options)
  await notes.apply({ allowRewrite: true })
  // One connection does it all, so its plans of the trigger are from before the migration.
  const client = await db.pool.connect()
  onTestFinished(() => client.release(true))
  const alter = (text) => client.query(text.replaceAll('$t', table))
  await alter(`UPDATE $t SET body = 'ponds' WHERE id = 2`)
  return { table, alter, ...notes }
}

const codesOf = async ({ findings }) => (await findings()).map(({ code }) => code)

it.each(['title TYPE text', 'id TYPE bigint', 'body TYPE varchar(90)'])(
  'keeps the words through ALTER %s',
  async (change) => {
    const { alter, find, wrong, apply } = await open()
    await alter(
      `ALTER TABLE $t ALTER ${change}; UPDATE $t SET title = 'toad', id = 5 WHERE id = 1; UPDATE $t SET status = 1`,
    )
    await alter(`INSERT INTO $t VALUES (6, 'toad'); DELETE FROM $t WHERE id = 2`)
    expect([(await find('toad')).map(Number), await wrong(), (await apply()).changes]).toEqual([
      [5, 6],
      [],
      [],
    ])
  },
)

it('builds them again for a key of another kind', async () => {
  const { alter, find, apply } = await open()
  await alter(
    `ALTER TABLE $t ALTER id TYPE text USING 'n' || id; INSERT INTO $t VALUES ('x', 'toad')`,
  )
  await apply()
  expect(await find('toad')).toEqual(['x'])
})

it.each(['RENAME title TO name', 'DROP title'])(
  'fails no write after %s, and says what to do',
  async (change) => {
    const notes = await open()
    await notes.alter(
      `ALTER TABLE $t ${change}; UPDATE $t SET body = 'toad' WHERE id = 1; INSERT INTO $t (id) VALUES (3); DELETE FROM $t WHERE id = 2`,
    )
    expect(await failureOf(notes.find('toad'))).toMatchObject({
      code: 'setup_required',
      message: expect.stringContaining('qbe apply'),
    })
    expect(await codesOf(notes)).toEqual(['missing_column'])

    await notes.alter(`ALTER TABLE $t ADD title text`)
    expect((await failureOf(notes.find('toad'))).code).toBe('setup_required')
    await notes.apply()
    expect([await notes.find('toad'), await notes.wrong()]).toEqual([[1], []])
  },
)

it.each([
  'ALTER TABLE $t RENAME TO moved; INSERT INTO moved VALUES (3); TRUNCATE moved; DROP TABLE moved',
  'ALTER TABLE $t RENAME id TO number; UPDATE $t SET number = number + 5',
  'DROP TABLE $data CASCADE; INSERT INTO $t VALUES (3); TRUNCATE $t',
  'TRUNCATE $t, $data',
])('lets the app run %s', async (statements) => {
  const { alter, state } = await open()
  await expect(
    alter(statements.replaceAll('$data', (await state()).objects.data.inline())),
  ).resolves.toBeDefined()
})

it('finds and repairs words that a rewrite has left stale', async () => {
  const notes = await open()
  await notes.alter(`ALTER TABLE $t ALTER title TYPE text USING replace(title, 'newt', 'toad')`)
  expect(await notes.findings()).toMatchObject([
    { code: 'stale_words', fix: expect.stringContaining('--repair') },
  ])
  expect((await notes.apply({ repair: true })).changes).toEqual([
    expect.stringContaining('Wrote 1 rows'),
  ])
  expect([await notes.find('toad'), await notes.findings()]).toEqual([[1], []])
})

it('repairs what was written while its trigger was disabled', async () => {
  const notes = await open()
  await notes.alter(
    `ALTER TABLE $t DISABLE TRIGGER USER; UPDATE $t SET title = 'toad'; ALTER TABLE $t ENABLE TRIGGER USER`,
  )
  expect(await codesOf(notes)).toEqual(['missing_words'])
  await notes.apply()
  expect([await notes.find('toad'), await notes.findings()]).toEqual([[1, 2], []])
})

it('takes new partitions, and asks for a fill of one that comes with rows', async () => {
  await run(`CREATE TABLE parts ${COLUMNS} PARTITION BY RANGE (id)`)
  const { apply, find } = wordsOn(db, 'parts')
  await apply()
  await run(
    `CREATE TABLE low PARTITION OF parts FOR VALUES FROM (0) TO (10)`,
    `INSERT INTO low VALUES (1, 'toad')`,
  )
  expect(await find('toad')).toEqual([1])
  await run(
    `CREATE TABLE high ${COLUMNS}`,
    `INSERT INTO high VALUES (11, 'toad')`,
    `ALTER TABLE parts ATTACH PARTITION high FOR VALUES FROM (10) TO (20)`,
  )
  expect((await failureOf(find('toad'))).message).toContain('new partition')
  await apply()
  await run(`ALTER TABLE parts DETACH PARTITION low`)
  expect(await find('toad')).toEqual([11])
})

it.each([true, 'table'])(
  'leaves what was stored: %s serving the old code, until it is pruned',
  async (stored) => {
    const old = await open({ stored })
    const next = wordsOn(db, old.table, { fields: 'title' })
    expect((await next.apply()).warnings.join()).toContain('Pruning drops')
    await old.alter(`INSERT INTO $t VALUES (3, 'toad')`)
    expect([await old.find('toad'), await next.find('toad')]).toEqual([[3], [3]])
    expect((await next.apply({ prune: true })).warnings).toEqual([])
    await old.alter(`INSERT INTO $t VALUES (4, 'toad')`)
    expect([(await failureOf(old.find('toad'))).code, await next.find('toad')]).toEqual([
      'setup_required',
      [3, 4],
    ])
    expect(
      await db.query(
        sql`SELECT relname FROM pg_class WHERE starts_with(relname, ${old.words?.name ?? 'none'})`,
      ),
    ).toEqual([])
  },
)

it("keeps each tenant's schema apart, and goes with it", async () => {
  const tenants = ['a', 'b'].map((schema) => {
    const own = createDatabase(
      `${url}${url.includes('?') ? '&' : '?'}options=${encodeURIComponent(`-c search_path=${schema},a`)}`,
    )
    onTestFinished(() => own.close())
    return wordsOn(own, 'notes')
  })
  for (const [schema, id] of [
    ['a', 1],
    ['b', 2],
  ])
    await run(
      `CREATE SCHEMA ${schema}`,
      `CREATE TABLE ${schema}.notes ${COLUMNS}`,
      `INSERT INTO ${schema}.notes VALUES (${id}, 'toad'), (${3 - id}, 'newt')`,
    )
  await tenants[0].apply()
  expect((await failureOf(tenants[1].find('toad'))).code).toBe('setup_required')
  await tenants[1].apply()
  expect([await tenants[0].find('toad'), await tenants[1].find('toad')]).toEqual([[1], [2]])
  await run('DROP SCHEMA b CASCADE', 'CREATE SCHEMA b', `CREATE TABLE b.notes ${COLUMNS}`)
  await tenants[1].apply()
  expect(await tenants[1].find('toad')).toEqual([])
})

it.each([
  [`CREATE VIEW odd AS SELECT 1 AS id, '' AS title, '' AS body`, 'DROP VIEW odd'],
  [`CREATE TABLE odd ${COLUMNS}; CREATE TABLE child () INHERITS (odd)`, 'DROP TABLE odd CASCADE'],
])('refuses %s by name', async (create, drop) => {
  await db.pool.query(create)
  expect(await failureOf(wordsOn(db, 'odd').apply())).toMatchObject({
    code: 'invalid_definition',
    message: expect.stringContaining("Remove stored: 'table'"),
  })
  await run(drop)
})
