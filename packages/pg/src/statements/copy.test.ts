import { collect, eventually, failureOf } from '@qbe-kit/dev/testing'
import { Readable } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { beforeEach, expect, test } from 'vitest'
import { lent, PID, scalar, useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const COLUMNS = ['id', 'body']
const oops = new Error('oops')
let db

function* numbered(count, last = []) {
  for (let id = 1; id <= count; id++) yield [id, 'x'.repeat(100)]
  yield* last
}

async function expectNothingLoaded() {
  await eventually(() => lent(db)).toBe(0)
  expect(await db.one(sql`SELECT count(*) FROM notes`, scalar)).toBe('0')
}

beforeEach(async () => {
  db = fixture.open({ max: 1 })
  await db.execute(sql`DROP TABLE IF EXISTS notes`)
  await db.execute(sql`CREATE TABLE notes (id int, body text)`)
})

test('takes arrays or objects, from sync or async iterables', async () => {
  expect(await db.copyFrom('notes', COLUMNS, [])).toBe(0)
  expect(await db.copyFrom(['public', 'notes'], COLUMNS, numbered(5000))).toBe(5000)
  expect(await db.copyFrom('notes', COLUMNS, Readable.from(numbered(5000)))).toBe(5000)
  expect(await db.copyFrom('notes', COLUMNS, [{ body: null, id: 0, other: 1 }])).toBe(1)
  expect(await db.one(sql`SELECT * FROM notes WHERE id = 0`)).toEqual({ id: 0, body: null })
})

test('any text stays itself', async () => {
  const piece = fc.constantFrom('\\', '\t', '\n', '\r', '\\N', '\\.', '"', 'é', '😀', 'a', '\b')
  const texts = fc.sample(fc.string({ unit: piece }), {
    seed: 1,
    numRuns: 500 * Number(process.env.FUZZ ?? 1),
  })
  await db.copyFrom(
    'notes',
    ['body', 'id'],
    texts.map((text, id) => [text, id]),
  )
  expect(await db.query(sql`SELECT body FROM notes ORDER BY id`, scalar)).toEqual(texts)
})

test.each([
  [['x', 'y'], { code: '22P02', where: expect.stringContaining('line 5001, column id') }],
  [[1], { message: 'Row 5001 has 1 values for 2 columns.' }],
  [{ id: 1 }, { message: expect.stringMatching(/^Row 5001, column "body": .*undefined/) }],
  [null, { code: 'invalid_value' }],
])('the bad row %j loads nothing and keeps the connection', async (row, expected) => {
  const pid = await db.one(PID)
  await expect(db.copyFrom('notes', COLUMNS, numbered(5000, [row]))).rejects.toMatchObject(expected)
  await expectNothingLoaded()
  expect(await db.one(PID)).toEqual(pid)
})

test.each([0, 5000])("the source's own error after %i rows is rethrown", async (count) => {
  async function* failing() {
    yield* numbered(count)
    throw oops
  }
  await expect(db.copyFrom('notes', COLUMNS, failing())).rejects.toBe(oops)
  await expectNothingLoaded()
})

test.each([
  ['notes', '22P02'],
  ['absent', '42P01'],
])("the server's refusal (%s) stops an endless source", async (table, code) => {
  let isClosed = false
  function* endless() {
    try {
      for (;;) yield ['not a number', '']
    } finally {
      isClosed = true
    }
  }
  await expect(db.copyFrom(table, COLUMNS, endless())).rejects.toMatchObject({ code })
  await eventually(() => isClosed).toBe(true)
  await expectNothingLoaded()
})

test('does not read ahead of a server that is held up, and can be aborted there', async () => {
  await db.execute(sql`CREATE UNIQUE INDEX ON notes (id)`)
  const blocker = await fixture.client()
  await blocker.query('BEGIN; INSERT INTO notes VALUES (1)')
  let taken = 0
  function* counted() {
    for (;;) yield [++taken, 'x'.repeat(10_000)]
  }
  const controller = new AbortController()
  const failure = failureOf(db.copyFrom('notes', COLUMNS, counted(), controller))
  const hasStopped = async (before = taken) =>
    (await setTimeout(200, before > 0)) && before === taken
  await eventually(() => hasStopped()).toBe(true)
  expect(taken).toBeLessThan(10_000)
  controller.abort(oops)
  expect(await failure).toBe(oops)
  await eventually(() => fixture.running('COPY "notes"')).toEqual([])
  await blocker.query('ROLLBACK')
  await expectNothingLoaded()
})

test('an abort ends a COPY whose source has stalled', async () => {
  const controller = new AbortController()
  async function* stalling() {
    yield* numbered(5000)
    controller.abort(oops)
    await new Promise(() => undefined)
  }
  await expect(db.copyFrom('notes', COLUMNS, stalling(), controller)).rejects.toBe(oops)
  await expectNothingLoaded()
})

test('belongs to its transaction, which cannot also be its source', async () => {
  const work = async (tx) => {
    await tx.copyFrom('notes', COLUMNS, numbered(3))
    await tx.copyFrom('notes', COLUMNS, tx.stream(sql`SELECT * FROM notes`))
  }
  await expect(db.transaction(work)).rejects.toMatchObject({ code: 'connection_busy' })
  await expectNothingLoaded()
})

test('COPY as an ordinary statement leaves the connection usable', async () => {
  const pid = await db.one(PID)
  const copyIn = sql`COPY notes FROM STDIN`
  await expect(db.execute(copyIn)).rejects.toThrow('use copyFrom')
  await expect(collect(db.stream(copyIn))).rejects.toThrow('use copyFrom')
  expect(await collect(db.stream(sql`COPY (SELECT 1) TO STDOUT`))).toEqual([])
  expect(await db.one(PID)).toEqual(pid)
})
