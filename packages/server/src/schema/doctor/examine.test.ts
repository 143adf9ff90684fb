import { defineQbe, reference, related, scalar, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, test } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { withConnection } from '../connection.ts'
import { catalogOf } from '../testing/catalog.ts'
import { examine } from './examine.ts'

const { db, run, documents } = await openDatabase()
await run(
  'CREATE TABLE lists (id int PRIMARY KEY, name text, code text)',
  'CREATE TABLE tracks (id int PRIMARY KEY, list_id int, title text, tags text[])',
  'CREATE TABLE entries (track_id int, list_id int, PRIMARY KEY (track_id, list_id))',
)
const lists = { table: 'lists', key: 'id', text: 'name' }
const through = { table: 'entries', from: 'track_id', to: 'list_id' }
const tracksWith = (helpers) => defineQbe({ table: 'tracks', key: 'id', helpers })

async function findingsOf(qbe) {
  const [{ findings }] = await withConnection(db, undefined, (each) => examine(each, [{ qbe }]))
  return findings
}
const faultsOf = async (qbe) => (await findingsOf(qbe)).filter(({ level }) => level !== 'note')

test("references are sound after apply, which uses the link table's own key", async () => {
  const qbe = tracksWith({
    list: reference('list_id', lists),
    lists: reference('id', { ...lists, through }),
  })
  expect(new Set((await faultsOf(qbe)).map(({ code }) => code))).toEqual(new Set(['absent_index']))
  await applyRegistry(db, qbe)
  expect(await faultsOf(qbe)).toEqual([])
  expect(await catalogOf(db, 'entries').indexes()).toHaveLength(1)
})

test.each([
  ['list_id', { table: 'nope' }, 'missing_table', '"nope"'],
  ['list_id', { text: 'title' }, 'missing_column', 'add the column to "lists"'],
  ['list_id', { key: 'list_id' }, 'missing_column', 'add the column to "lists"'],
  ['id', { through: { ...through, to: 'id' } }, 'missing_column', 'add the column to "entries"'],
  ['title', {}, 'invalid_sql', 'text = integer'],
  ['title', { key: 'code' }, 'ambiguous_reference', '"code" unique in "lists"'],
  ['id', { through, many: false }, 'ambiguous_reference', 'Remove many: false'],
])('reference(%s, %j) is %s', async (column, options, code, words) => {
  const list = reference(column, { ...lists, ...options, index: false })
  const faults = await faultsOf(tracksWith({ list }))
  expect(faults).toMatchObject([{ helper: 'list', code }])
  expect(`${faults[0].message} ${faults[0].fix}`).toContain(words)
})

test('a search box is told what it lacks, and is sound after apply', async () => {
  const list = reference('list_id', { ...lists, index: false })
  const boxed = (fields, options) =>
    tracksWith({ list, text: textSearch(fields, 'english', options) })
  const codesOf = async (qbe) => new Set((await faultsOf(qbe)).map(({ code }) => code))
  expect(await faultsOf(boxed('tags'))).toMatchObject([
    { code: 'unindexable_expression', fix: expect.stringContaining("stored: 'table'") },
  ])
  const stored = boxed({ A: 'title', C: 'tags' }, { stored: true, references: ['list'] })
  expect(await codesOf(stored)).toEqual(new Set(['absent_index', 'missing_setup']))
  for (const qbe of [stored, boxed('title', { references: ['list'] })]) {
    await applyRegistry(db, qbe)
    expect(await faultsOf(qbe)).toEqual([])
  }
  await run(`INSERT INTO tracks SELECT n, 1, repeat('x', 500) FROM generate_series(1, 2500) AS n`)
  expect(await codesOf(boxed('title', { index: false }))).toEqual(new Set(['unstored_ranking']))
})

test('a facet inside related is pointed to reference', async () => {
  const named = defineQbe({
    table: 'lists',
    key: 'id',
    helpers: { name: scalar('name', { facet: true }) },
  })
  const on = (row, other) => sql`${other}.id = ${row}.list_id`
  const qbe = tracksWith({ list: related(named, { on, index: false }) })
  expect((await findingsOf(qbe)).filter(({ helper }) => helper)).toMatchObject([
    { helper: 'list.name', code: 'nested_facet', fix: expect.stringContaining('reference') },
  ])
})

test('names the times that would be read wrongly', async () => {
  await documents('events', [
    { at: '2024-01-01T10:00:00-08:00' },
    { at: '2024-01-01 10:00:00 -0800' },
  ])
  const events = (options) =>
    defineQbe({
      table: 'events',
      key: 'id',
      document: 'state',
      helpers: { at: scalar('at', { type: 'timestamptz', index: false, ...options }) },
    })
  expect(await faultsOf(events())).toMatchObject([
    { code: 'misread_times', message: expect.stringMatching(/^1 stored .* -0800" \(id = 2\)$/) },
  ])
  expect(await faultsOf(events({ lenient: true }))).toEqual([])
})
