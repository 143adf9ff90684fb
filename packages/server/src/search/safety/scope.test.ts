import { defineQbe, fulltext, prefix, related, scalar, textArray } from '@qbe-kit/core'
import { collect, failureOf, fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readCursor, writeCursor } from '../find/cursor.ts'
import { createExportHandler, createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'

// Two databases: one with both teams' rows, and one that has only ever had team a's.
const [shared, alone] = [await openDatabase(), await openDatabase()]
for (const [{ run }, teams] of [
  [shared, 'TRUE'],
  [alone, "team = 'a'"],
]) {
  await run(
    `CREATE TABLE docs AS SELECT * FROM (
      SELECT id, team, id % 7 + (team = 'b')::int * 100 AS stars, ARRAY['t' || id % 3, team] AS tags,
        '/' || team || '/' || id % 4 AS path, CASE team WHEN 'a' THEN 'newt' ELSE 'salamander' END AS body
      FROM generate_series(1, 60) AS id, LATERAL (SELECT chr(97 + id % 2) AS team) AS chosen
    ) AS made WHERE ${teams}`,
    `CREATE TABLE notes AS SELECT * FROM (
      SELECT id, id / 2 AS doc, chr(97 + id % 3 / 2) AS team, 'w' || id % 3 AS word FROM generate_series(1, 90) AS id
    ) AS made WHERE ${teams}`,
  )
}
const large = await openDatabase()
const notes = defineQbe({ table: 'notes', key: 'id', helpers: { word: scalar('word') } })
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: {
    team: scalar('team', { facet: true, suggest: true }),
    stars: scalar('stars', { type: 'int', facet: true }),
    tags: textArray('tags', { facet: true, suggest: true }),
    path: prefix('path', { delimiter: '/', facet: true, suggest: true }),
    text: fulltext('body', 'english', { fuzzy: true, snippet: true }),
    note: related(notes, { on: (doc, note) => sql`${note}.doc = ${doc}.id` }),
  },
})

// The OR would leak if a scope were not put in parentheses.
const ofTeam = () => sql`team = ${'a'} OR team IS NULL`
const searchOn = ({ db }, options) =>
  createSearch(docs, { db, select: sql`id, team`, onError() {}, ...options })
const scopedWith = (options) =>
  searchOn(shared, { scope: ofTeam, relatedScopes: { note: ofTeam }, ...options })

const CALLS = {
  find: (search, input) => search.find(input),
  count: (search, input) => search.count(input),
  facets: (search, input) => search.facets(input),
  suggest: (search, input) => search.suggest({ name: 'tags', ...input }),
  stream: (search, input) => collect(search.stream(input)),
  async export(search, { criteria, orderBy }) {
    const url = `http://localhost/docs.csv?${docs.toSearchParams({ criteria, orderBy })}`
    const response = await createExportHandler(search)(new Request(url))
    if (!response.ok) throw await response.json()
    return response.text()
  },
}

it('answers every call as if the other rows did not exist', async () => {
  const leaf = fc.constantFrom(
    {},
    { team: 'b' },
    { team: { not: 'a' } },
    { stars: { min: 100 } },
    { stars: [1, 101] },
    { tags: ['b', 't1'] },
    { path: '/b' },
    { text: 'salamander or newt' },
    { text: 'salamandre' },
    { text: 'nwet' },
    { note: { word: 'w2' } },
    { note: { not: { word: 'w2' } } },
    { note: { missing: true } },
  )
  const { criteria } = fc.letrec((tie) => ({
    criteria: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc.record({ $or: fc.array(tie('criteria'), { maxLength: 3 }) }),
      fc.record({ $not: tie('criteria') }),
    ),
  }))
  const input = fc.record({
    criteria,
    orderBy: fc.constantFrom([], [['stars', true]], ['path']),
    name: fc.constantFrom('team', 'tags', 'path'),
    text: fc.constantFrom('', 'b', '/b/'),
  })
  const [scoped, unscoped] = [scopedWith(), searchOn(alone)]
  await fc.assert(
    fc.asyncProperty(input, async (given) => {
      for (const call of Object.values(CALLS)) {
        expect(await call(scoped, given)).toEqual(await call(unscoped, given))
      }
    }),
    fuzz(80),
  )
})

it('corrects a spelling only from rows inside it', async () => {
  const input = { criteria: { text: 'salamandre' } }
  expect((await searchOn(shared).find(input)).notices).toMatchObject([{ correction: 'salamander' }])
  expect((await scopedWith().find(input)).notices).toEqual([])
})

it('holds for an edited cursor', async () => {
  const input = { orderBy: [['stars', true]], limit: 200 }
  const { nextCursor } = await scopedWith().find({ ...input, limit: 1 })
  const [tag] = JSON.parse(Buffer.from(nextCursor.slice(0, -6), 'base64url'))
  expect(readCursor(nextCursor, tag, 1, 1)).toEqual({ side: '>', position: ['6', '48'] })
  const cursor = writeCursor(tag, { side: '>=', position: ['999', '999'] })
  expect(idsOf(await scopedWith().find({ ...input, cursor }))).toEqual(
    idsOf(await searchOn(alone).find(input)),
  )
})

it('holds for an estimate', async () => {
  await large.run(`CREATE TABLE docs AS SELECT id, chr(97 + id % 3) AS team, repeat('x', 200) AS body
    FROM generate_series(1, 300000) AS id`)
  const search = searchOn(large, { scope: ofTeam, relatedScopes: { note: ofTeam } })
  const { count, accuracy } = await search.count({})
  expect({ count: count / 100_000, accuracy }).toEqual({
    count: expect.closeTo(1, 1),
    accuracy: 'estimate',
  })
  const { team } = await search.facets({ names: ['team'] })
  expect(team).toMatchObject({ accuracy: 'estimate', values: [{ value: 'a' }] })
  expect(await search.suggest({ name: 'team', text: 'b' })).toEqual([])
})

describe.each([
  ['throws', () => JSON.parse('{')],
  ['rejects', () => Promise.reject(new Error('No session'))],
  ['returns nothing', () => undefined],
  ['returns true', () => true],
  ['returns text', () => 'TRUE'],
  ['returns a look-alike', () => ({ text: 'TRUE', values: [] })],
])('a scope that %s', (_, broken) => {
  it.each(Object.entries(CALLS))('fails %s closed', async (_, call) => {
    const statements = []
    const onStatement = (event) => statements.push(event)
    for (const options of [{ scope: broken }, { relatedScopes: { note: broken } }]) {
      const search = scopedWith({ ...options, onStatement })
      const error = await failureOf(call(search, { criteria: { note: { word: 'w1' } } }))
      expect(error.code).toBe('scope_failed')
    }
    expect(statements).toEqual([])
  })
})

it('needs a scope for each relation', () => {
  expect(() => searchOn(shared, { scope: ofTeam })).toThrow('relatedScopes["note"]')
  expect(() => scopedWith({ relatedScopes: { nope: ofTeam } })).toThrow('"nope"')
})
