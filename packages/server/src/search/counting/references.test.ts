import { defineQbe, reference, scalar } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE artist (id int PRIMARY KEY, name text, is_public boolean)`,
  `INSERT INTO artist VALUES (1, 'AC/DC', true), (2, 'Motörhead', true), (3, 'The Secret', false), (4, 'The Unheard', true)`,
  `CREATE TABLE album (id int PRIMARY KEY, artist_id int)`,
  `INSERT INTO album VALUES (10, 1), (11, 1), (20, 2), (30, 3), (40, NULL)`,
  `CREATE TABLE list (code text PRIMARY KEY, name text)`,
  `INSERT INTO list VALUES ('r1', 'Rock'), ('r2', 'Rock'), ('q', 'Quiet rock'), ('e', 'Empty')`,
  `CREATE TABLE track (id int PRIMARY KEY, album_id int, writer_id int, doc jsonb)`,
  `INSERT INTO track VALUES (1, 10, 1, '{"by": 2}'), (2, 11, 2, '{"by": "2"}'), (3, 20, 2, '{}'), (4, 30, 3, '{"by": 3}'),
     (5, 40, NULL, '{}'), (6, NULL, 99, '{}')`,
  `CREATE TABLE listed (track_id int, code text)`,
  `INSERT INTO listed VALUES (1, 'r1'), (1, 'r1'), (2, 'r1'), (1, 'q'), (3, 'r2'), (3, NULL), (77, 'q')`,
)
const artist = { table: 'artist', key: 'id', text: 'name' }
const helpers = {
  id: scalar('id', { type: 'int' }),
  writer: reference('writer_id', { ...artist, type: 'int' }),
  by: reference(`doc->'by'`, artist),
  artist: reference('album_id', {
    ...artist,
    through: { table: 'album', from: 'id', to: 'artist_id' },
    many: false,
  }),
  lists: reference('id', {
    table: 'list',
    key: 'code',
    text: 'name',
    through: { table: 'listed', from: 'track_id', to: 'code' },
  }),
}
const searchOn = (table, options) =>
  createSearch(defineQbe({ table, key: 'id', helpers }), { db, select: sql`id`, ...options })
const isPublic = () => sql`is_public`
const search = searchOn('track', {
  relatedScopes: { writer: isPublic, by: isPublic, artist: isPublic },
})
const listed = (values) => values.map(({ value, label, count }) => [value, label, count])
const facet = async (name, criteria = {}, limit = undefined) =>
  listed((await search.facets({ criteria, names: [name], limit }))[name].values)

describe('a facet', () => {
  it('names the keys in scope, and counts a row once for each', async () => {
    const { writer, by, artist, lists } = await search.facets({})
    expect([writer, by, artist, lists].map(({ values }) => listed(values).join(' '))).toEqual([
      '2,Motörhead,2 1,AC/DC,1',
      '2,Motörhead,2',
      '1,AC/DC,2 2,Motörhead,1',
      'r1,Rock,2 q,Quiet rock,1 r2,Rock,1',
    ])
    expect([writer.values[0].value, artist.values[0].value]).toEqual([2, '1'])
    for (const [name, { values }] of Object.entries({ writer, by, artist, lists })) {
      for (const { value, count } of values)
        expect((await search.count({ criteria: { [name]: value } })).count).toBe(count)
    }
  })

  it.each([[[4, 3, 99, 2]], [{ not: ['4', '3', '2'] }]])(
    'names the chosen keys of %j, even with no rows, unless they are out of scope',
    async (chosen) => {
      expect(await facet('artist', { artist: chosen }, 1)).toEqual([
        ['1', 'AC/DC', 2],
        ['2', 'Motörhead', 1],
        ['4', 'The Unheard', 0],
      ])
    },
  )

  it('refuses a key that the column cannot hold, as find does', async () => {
    const criteria = { artist: ['1', 'abc'] }
    const { issues } = await failureOf(facet('artist', criteria))
    expect(issues).toHaveLength(1)
    expect(issues).toEqual((await failureOf(search.find({ criteria }))).issues)
  })

  it('narrows under all', async () => {
    expect(await facet('lists', { lists: { all: ['q'] } })).toEqual([
      ['q', 'Quiet rock', 1],
      ['r1', 'Rock', 1],
    ])
    expect(await facet('lists', { lists: { all: ['q', 'e'] } })).toEqual([
      ['e', 'Empty', 0],
      ['q', 'Quiet rock', 0],
    ])
  })
})

it.each([
  ['artist', '', {}, '1,AC/DC,2 2,Motörhead,1'],
  ['artist', 'dc', {}, '1,AC/DC,2'],
  ['artist', 'AC/D', { id: 2, artist: 2 }, '1,AC/DC,1'],
  ['writer', 'motor', {}, '2,Motörhead,2'],
  ['by', 'motö', {}, '2,Motörhead,2'],
  ['writer', 'the', {}, ''],
  ['writer', 'head', {}, ''],
  ['writer', '%', {}, ''],
  ['lists', 'ro', {}, 'r1,Rock,2 q,Quiet rock,1 r2,Rock,1'],
])('suggests for %s from "%s" under %j', async (name, text, criteria, expected) => {
  expect(listed(await search.suggest({ name, text, criteria })).join(' ')).toBe(expected)
})

it('suggests from a start that very many names have', async () => {
  await run(`INSERT INTO artist SELECT n, 'Mob ' || n, true FROM generate_series(100, 1500) AS n`)
  expect(listed(await search.suggest({ name: 'artist', text: 'mo' }))).toEqual([
    ['2', 'Motörhead', 1],
  ])
})

it('counts across a link table from a sample, and suggests a name that the sample lacks', async () => {
  await run(
    `CREATE UNLOGGED TABLE many (LIKE track) WITH (fillfactor = 10)`,
    `INSERT INTO many SELECT n, 10 + 10 * (hashint4(n) & 1), CASE n WHEN 4321 THEN 4 ELSE 1 END
     FROM generate_series(1, 100000) AS n`,
    'ANALYZE many',
  )
  const statements = []
  const large = searchOn('many', {
    limits: { timeout: 50_000 },
    onStatement: ({ text }) => statements.push(text),
  })
  const { values } = (await large.facets({ names: ['artist'] })).artist
  expect(statements.at(-1)).toContain('ctid')
  expect(values.map(({ label }) => label).sort()).toEqual(['AC/DC', 'Motörhead'])
  for (const { count } of values) expect(Math.abs(count / 50_000 - 1)).toBeLessThan(0.1)
  expect(listed(await large.suggest({ name: 'writer', text: 'unh' }))).toEqual([
    [4, 'The Unheard', 1],
  ])
})

describe.each([
  ['an index', 'CREATE INDEX ON tagged (track_id, code)', true],
  ['no index', 'SELECT', false],
])('a large link table with %s', async (_, indexing, looksUp) => {
  const { db, run } = await openDatabase()
  await run(
    `CREATE TABLE list AS SELECT 'c' || n AS code, 'List ' || n AS name FROM generate_series(0, 2) AS n`,
    `CREATE UNLOGGED TABLE song (id int PRIMARY KEY) WITH (fillfactor = 10)`,
    `INSERT INTO song SELECT generate_series(1, 60000)`,
    // Every song has c0 twice, and every other one has c1.
    `CREATE UNLOGGED TABLE tagged AS SELECT id AS track_id, code
     FROM song, unnest('{c0,c0,c1}'::text[]) AS code WHERE code = 'c0' OR id % 2 = 0`,
    indexing,
    'ANALYZE',
  )
  const statements = []
  const through = { table: 'tagged', from: 'track_id', to: 'code' }
  const lists = reference('id', { table: 'list', key: 'code', text: 'name', through })
  const songs = createSearch(
    defineQbe({ table: 'song', key: 'id', helpers: { id: helpers.id, lists } }),
    {
      db,
      select: sql`id`,
      limits: { timeout: 50_000 },
      onStatement: ({ text }) => statements.push(text),
    },
  )

  it('counts a row once for each key', async () => {
    const { lists } = await songs.facets({ criteria: { id: { max: 1000 } }, names: ['lists'] })
    expect(listed(lists.values).join(' ')).toBe('c0,List 0,1000 c1,List 1,500')
    expect(statements.at(-1).includes('ANY(ARRAY(')).toBe(looksUp)
  })

  it('is not read once for each row of a sample', async () => {
    const { lists } = await songs.facets({ names: ['lists'] })
    expect(lists.values[1].count / 30_000).toBeCloseTo(1, 1)
    expect(/ARRAY\(\s*SELECT/.test(statements.at(-1))).toBe(looksUp)
  })
})
