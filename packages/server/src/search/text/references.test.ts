import { defineQbe, reference, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { applyRegistry, createSearch } from '../../index.ts'

const { db, run, ids } = await openDatabase()
await run(
  'CREATE TABLE artist (id int PRIMARY KEY, name text, is_public boolean DEFAULT true)',
  'CREATE TABLE album (id int PRIMARY KEY, artist_id int)',
  'CREATE TABLE genre (id int PRIMARY KEY, name text)',
  'CREATE TABLE track (id int PRIMARY KEY, name text, album_id int, genre_id int)',
  `INSERT INTO artist VALUES (1, 'Queen', true), (2, 'The Pond Band', true), (3, 'Unsigned', false)`,
  `INSERT INTO artist SELECT id, 'Artist ' || id FROM generate_series(4, 600) AS id`,
  'INSERT INTO album SELECT id, id FROM artist',
  `INSERT INTO genre VALUES (1, 'Rock'), (2, 'Jazz')`,
  `INSERT INTO track VALUES (1, 'Bohemian Rhapsody', 1, 1), (2, 'Bohemian Nights', 2, 2),
    (3, 'Innuendo', 1, 1), (4, 'Queen', 2, NULL), (5, 'Demo', 3, 1)`,
  `INSERT INTO track SELECT id, 'Track ' || id, 4 + id % 500 FROM generate_series(6, 3000) AS id`,
)

const registry = (options) =>
  defineQbe({
    table: 'track',
    key: 'id',
    helpers: {
      text: textSearch('name', 'simple', { references: ['artist', 'genre'], ...options }),
      genre: reference('genre_id', { table: 'genre', key: 'id', text: 'name' }),
      artist: reference('album_id', {
        through: { table: 'album', from: 'id', to: 'artist_id' },
        many: false,
        table: 'artist',
        key: 'id',
        text: 'name',
      }),
    },
  })

describe.each([[{}], [{ stored: true }], [{ stored: 'table' }]])('with %o', async (options) => {
  const qbe = registry(options)
  await applyRegistry(db, qbe, { allowRewrite: true, name: JSON.stringify(options) })
  const relatedScopes = { artist: () => sql`is_public`, genre: () => sql`TRUE` }
  const search = createSearch(qbe, {
    db,
    select: sql`id`,
    relatedScopes,
    limits: { timeout: 50_000 },
  })

  it.each([
    ['queen bohemian', [1], []],
    ['bohemian jazz', [2], []],
    ['bohemian -queen', [2], []],
    ['bohemian "pond band"', [2], []],
    ['bohemian qu', [1], []],
    ['qeuen bohemian', [1], ['corrected']],
    ['bohemian jaxz', [2], ['corrected']],
    ['queen', [4, 3, 1], []],
    ['unsigned', [], []],
    ['unsignd', [], []],
  ])('finds %s', async (text, expected, codes) => {
    const { hits, notices } = await search.find({ criteria: { text } })
    expect(hits.map(({ row }) => row.id)).toEqual(expected)
    expect(notices.map(({ code }) => code)).toEqual(codes)
  })

  it('reads neither table whole', async () => {
    expect(await ids(qbe, { text: 'queen bohemian' })).toEqual([1])
    const plan = await db.query(
      sql`EXPLAIN SELECT id FROM track WHERE ${qbe.where({ text: 'queen bohemian' })}`,
    )
    expect(JSON.stringify(plan)).toContain('Bitmap Heap Scan on track')
    expect(JSON.stringify(plan)).not.toMatch(/Seq Scan on (track|artist)/)
  })
})

it('refuses a name that is no reference', () => {
  expect(() => registry({ references: ['album'] })).toThrow(
    'has "album" in references, which is no reference',
  )
})
