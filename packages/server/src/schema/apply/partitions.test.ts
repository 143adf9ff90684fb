import { defineQbe, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { beforeEach, expect, test } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { catalogOf } from '../testing/catalog.ts'

const { db, run } = await openDatabase()
const events = (type, more) =>
  defineQbe({
    table: 'events',
    key: 'id',
    document: 'state',
    helpers: { n: scalar('n', { type, ...more }) },
  })
const indexesOf = (table) => catalogOf(db, table).indexes()
const TABLES = ['events', 'low', 'high', 'elsewhere.high_a']

beforeEach(() =>
  run(
    'DROP TABLE IF EXISTS events',
    'CREATE SCHEMA IF NOT EXISTS elsewhere',
    'CREATE TABLE events (id int, state jsonb) PARTITION BY RANGE (id)',
    'CREATE TABLE low PARTITION OF events FOR VALUES FROM (0) TO (10)',
    'CREATE TABLE high PARTITION OF events FOR VALUES FROM (10) TO (30) PARTITION BY RANGE (id)',
    'CREATE TABLE elsewhere.high_a PARTITION OF high FOR VALUES FROM (10) TO (30)',
    `INSERT INTO events SELECT n, jsonb_build_object('n', n) FROM generate_series(1, 20) n`,
  ),
)

test('each partition is indexed concurrently, and a change replaces them all', async () => {
  const { changes } = await applyRegistry(db, events('int'))
  expect(changes.map((text) => text.includes('CONCURRENTLY'))).toEqual([true, true, false])
  expect((await applyRegistry(db, events('int'))).changes).toEqual([])

  await expect(applyRegistry(db, events('bigint', { stored: true }))).rejects.toThrow('rewrites')
  await applyRegistry(db, events('int', { stored: true }), { allowRewrite: true })
  await applyRegistry(db, events('bigint'))
  for (const table of TABLES) {
    expect(await indexesOf(table)).toMatchObject([
      { valid: true, definition: expect.stringContaining('bigint') },
    ])
    expect(await catalogOf(db, table).columns()).toEqual([])
  }
})

test('a run that failed half way is resumed', async () => {
  await run(`INSERT INTO events VALUES (25, '{"n": "x"}')`)
  await expect(applyRegistry(db, events('int'))).rejects.toThrow('high_a')
  await run('DELETE FROM events WHERE id = 25')
  expect((await applyRegistry(db, events('int'))).changes).toHaveLength(2)
  for (const table of TABLES) expect(await indexesOf(table)).toMatchObject([{ valid: true }])
})

test("the user's index on a partition outlives a change", async () => {
  await run(`CREATE INDEX mine ON low (((state->>'n')::int), id)`)
  await applyRegistry(db, events('int'))
  await applyRegistry(db, events('bigint'), { prune: true })
  expect((await indexesOf('low')).map(({ name }) => name)).toContain('mine')
})

test('an invalid index of the parent is replaced', async () => {
  const [{ name, definition }] = events('int').ddl()
  await run(`CREATE INDEX ${name} ON ONLY events ${definition}`)
  await applyRegistry(db, events('int'))
  expect((await indexesOf('events')).at(-1)).toMatchObject({ name, valid: true })
})

test('foreign tables are passed over, as partitions and alone', async () => {
  await run(
    'CREATE FOREIGN DATA WRAPPER nothing',
    'CREATE SERVER nowhere FOREIGN DATA WRAPPER nothing',
    'CREATE FOREIGN TABLE far PARTITION OF events FOR VALUES FROM (30) TO (40) SERVER nowhere',
  )
  const far = defineQbe({ table: 'far', key: 'id', helpers: { state: scalar('state') } })
  expect((await applyRegistry(db, far)).warnings).toEqual([
    expect.stringContaining('a foreign table, which cannot be indexed'),
  ])
  const stop = new AbortController()
  // This wrapper cannot be read, so the run ends before it analyzes.
  const onProgress = ({ sql }) => sql?.startsWith('ANALYZE') && stop.abort(new Error('built'))
  await expect(
    applyRegistry(db, events('int'), { signal: stop.signal, onProgress }),
  ).rejects.toThrow('built')
  expect(await indexesOf('events')).toMatchObject([{ valid: true }])
})
