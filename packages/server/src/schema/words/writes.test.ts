import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished } from 'vitest'
import { COLUMNS, wordsOn } from './testing/notes.ts'

const { db, run } = await openDatabase()
let tables = 0

async function open(rows = 3, columns = COLUMNS) {
  const table = `notes_${++tables}`
  await run(`CREATE TABLE ${table} ${columns}`)
  if (columns.includes('PARTITION BY')) {
    await run(
      `CREATE TABLE ${table}_low PARTITION OF ${table} FOR VALUES FROM (0) TO (300)`,
      `CREATE TABLE ${table}_high PARTITION OF ${table} FOR VALUES FROM (300) TO (5000)`,
    )
  }
  await run(
    `INSERT INTO ${table} SELECT id, 'newt ' || id, 'pond' FROM generate_series(1, ${rows}) AS id`,
  )
  return { table, ...wordsOn(db, table) }
}

async function connect() {
  const client = await db.pool.connect()
  onTestFinished(() => client.release(true))
  return client
}

it('adds only triggers to the table, and fires none of its own', async () => {
  const { table, apply, find, findings } = await open()
  await run(
    `CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''fired''; END'`,
    `CREATE TRIGGER refuse BEFORE INSERT OR UPDATE OR DELETE ON ${table} EXECUTE FUNCTION refuse()`,
  )
  const rows = () =>
    db.query(sql.raw(`SELECT xmin::text, pg_relation_filenode(tableoid), * FROM ${table}`))
  const before = await rows()
  expect(await failureOf(find('newt'))).toMatchObject({
    code: 'setup_required',
    message: expect.stringContaining('qbe apply'),
  })
  await apply()
  expect(await rows()).toEqual(before)
  expect(await find('newt')).toEqual([1, 2, 3])
  expect(await apply()).toEqual({ changes: [], warnings: [] })
  expect(await findings()).toEqual([])
})

it.each([
  [`INSERT INTO $t VALUES (4, 'toad')`, [4]],
  [`UPDATE $t SET body = 'toad' WHERE id = 2`, [2]],
  [
    `INSERT INTO $t VALUES (2, 'toad'), (9, 'toad') ON CONFLICT (id) DO UPDATE SET title = excluded.title`,
    [2, 9],
  ],
  [
    `MERGE INTO $t USING (VALUES (1), (7)) AS s (n) ON id = n WHEN MATCHED THEN UPDATE SET body = 'toad' WHEN NOT MATCHED THEN INSERT VALUES (n, 'toad')`,
    [1, 7],
  ],
  [`UPDATE $t SET body = 'toad' WHERE id = 1; UPDATE $t SET id = 8 WHERE id = 1`, [8]],
  [`UPDATE $t SET body = 'toad'; DELETE FROM $t WHERE id = 2`, [1, 3]],
  [`UPDATE $t SET body = 'toad'; TRUNCATE $t; INSERT INTO $t VALUES (1, 'newt'), (2, 'toad')`, [2]],
  [
    `BEGIN; UPDATE $t SET body = 'toad' WHERE id = 1; SAVEPOINT s; UPDATE $t SET body = 'toad'; ROLLBACK TO s; COMMIT`,
    [1],
  ],
  [
    `BEGIN ISOLATION LEVEL SERIALIZABLE; UPDATE $t SET id = 6, body = 'toad' WHERE id = 1; COMMIT`,
    [6],
  ],
  [
    `BEGIN; SET LOCAL search_path = ''; SET LOCAL session_replication_role = replica; INSERT INTO public.$t VALUES (4, 'toad'); COMMIT`,
    [4],
  ],
  [
    `CREATE FUNCTION again() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN UPDATE $t SET body = ''toad'' WHERE id = NEW.id; RETURN NULL; END';
     CREATE TRIGGER again AFTER INSERT ON $t FOR EACH ROW EXECUTE FUNCTION again(); INSERT INTO $t VALUES (4, 'newt')`,
    [4],
  ],
  [
    `ALTER TABLE $t DROP CONSTRAINT $t_pkey, ADD PRIMARY KEY (id) DEFERRABLE;
     UPDATE $t SET body = 'toad' WHERE id = 1; UPDATE $t SET id = 4 - id`,
    [3],
  ],
])('follows %s', async (statements, expected) => {
  const { table, apply, find, wrong, state } = await open()
  await apply()
  await db.pool.query(statements.replaceAll('$t', table))
  expect([await find('toad'), await wrong()]).toEqual([expected, []])
  const count = (from) => db.one(sql`SELECT count(*) FROM ${from}`)
  expect(await count((await state()).objects.data)).toEqual(await count(sql.identifier(table)))
})

it('follows COPY, a composite key of odd names, a document and an expression', async () => {
  await run(
    `CREATE TABLE "Odd 'one" ("Shop" text COLLATE "C", id int, state jsonb, "order" int, PRIMARY KEY ("Shop", id))`,
    `INSERT INTO "Odd 'one" VALUES ('a', 1, '{"title": "toad"}', 1), ('b', 1, '{"title": "newt"}', 2)`,
  )
  const { apply, find, wrong } = wordsOn(db, "Odd 'one", {
    key: ['Shop', 'id'],
    document: 'state',
    fields: { A: 'title', D: `'n' || "order" * 100 % 1000` },
  })
  await apply()
  await db.copyFrom("Odd 'one", ['Shop', 'id', 'state'], [['b', 2, '{"title": "toad"}']])
  await run(`UPDATE "Odd 'one" SET "order" = 7 WHERE id = 2`)
  expect([await find('toad'), await find('n700'), await wrong()]).toEqual([[1, 2], [2], []])
})

it('fails no write for its text', async () => {
  const { table, apply, find } = await open()
  await apply()
  const syllable = (at) => String.fromCharCode(0xac00 + (at % 11_172))
  const text = Array.from(
    { length: 60_000 },
    (_, at) => syllable(at * 7) + syllable(Math.floor(at / 5)),
  ).join(' ')
  await run(`ALTER TABLE ${table} ALTER title TYPE text`)
  await db.execute(sql`INSERT INTO ${sql.identifier(table)} VALUES (4, ${text}, ${`toad ${text}`})`)
  expect(await find('toad')).toEqual([4])
})

describe('a fill', () => {
  it('answers no search until it ends, and goes on where it stopped', async () => {
    const { apply, find, wrong } = await open(900)
    const controller = new AbortController()
    await failureOf(apply({ signal: controller.signal, onFill: () => controller.abort() }))
    expect((await failureOf(find('newt 1'))).code).toBe('setup_required')
    expect(await wrong()).toHaveLength(800)
    expect((await apply()).changes.at(-1)).toContain('Wrote 800 rows')
    expect(await find('"900"')).toEqual([900])
  })

  it('comes back for a row whose writer had an older snapshot', async () => {
    const { table, apply, find } = await open(300)
    const writer = await connect()
    const controller = new AbortController()
    await failureOf(apply({ signal: controller.signal, onFill: () => controller.abort() }))
    await writer.query('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1')
    let writing
    await apply({
      onProgress({ kind, message }) {
        if (kind === 'step' && message.startsWith('Building'))
          writing = writer.query(`UPDATE ${table} SET body = 'toad' WHERE id = 250; COMMIT`)
      },
    })
    await writing
    expect(await find('toad')).toEqual([250])
  })

  const id = fc.integer({ min: 1, max: 700 })
  const word = fc.constantFrom('toad', 'frog', 'eel')
  const write = fc.oneof(
    fc
      .tuple(id, word)
      .map(([at, text]) => `UPDATE $t SET body = '${text}' WHERE id BETWEEN ${at} AND ${at + 5}`),
    fc
      .tuple(id, word)
      .map(
        ([at, text]) =>
          `INSERT INTO $t VALUES (${at}, '${text}') ON CONFLICT (id) DO UPDATE SET title = '${text}'`,
      ),
    id.map((at) => `DELETE FROM $t WHERE id = ${at}`),
    id.map((at) => `UPDATE $t SET status = 1 WHERE id = ${at}`),
    fc.tuple(id, id).map(([from, to]) => `UPDATE $t SET id = ${to} WHERE id = ${from}`),
  )
  const transaction = fc.record({
    level: fc.constantFrom('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'),
    writes: fc.array(write, { minLength: 1, maxLength: 3 }),
    ending: fc.constantFrom('COMMIT', 'COMMIT', 'ROLLBACK'),
  })

  it.each([
    ['a table', COLUMNS],
    ['partitions', `${COLUMNS} PARTITION BY RANGE (id)`],
  ])('of %s loses to every concurrent write', async (_, columns) => {
    const { table, apply, wrong } = await open(600, columns)
    const failures = []
    let [isDone, committed] = [false, 0]
    async function keepWriting(seed) {
      const client = await connect()
      for (const { level, writes, ending } of fc.sample(transaction, { seed, numRuns: 3000 })) {
        if (isDone) return
        try {
          await client.query(`BEGIN ISOLATION LEVEL ${level}`)
          for (const text of writes)
            await client.query(`SELECT pg_sleep(0.002); ${text.replace('$t', table)}`)
          await client.query(ending)
          committed++
        } catch (error) {
          failures.push(error)
          await client.query('ROLLBACK')
        }
      }
    }
    const writers = [1, 2, 3].map(keepWriting)
    await apply({ jobs: 2, rowsPerSecond: 300 }).finally(() => (isDone = true))
    await Promise.all(writers)
    expect(await wrong()).toEqual([])
    expect(committed).toBeGreaterThan(20)
    // Writers conflict with each other. None may fail inside our trigger, but by the rules of SERIALIZABLE.
    expect(
      failures.filter(
        ({ where = '', detail = '' }) => where.includes('qbe_') && !detail.includes('Reason code'),
      ),
    ).toEqual([])
  })
})
