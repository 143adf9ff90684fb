import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, test } from 'vitest'
import { requireRelation } from '../catalog.ts'
import { withConnection } from '../connection.ts'
import { draftRegistry } from './draft.ts'

const { db, run } = await openDatabase()
await run(
  'CREATE TABLE users (id int PRIMARY KEY, first_name text NOT NULL, last_name text NOT NULL)',
  'CREATE TABLE magazines (id int PRIMARY KEY, name text)',
  'CREATE TABLE sections (id int PRIMARY KEY, magazine_id int NOT NULL REFERENCES magazines, label text)',
  'CREATE TABLE tags (slug text PRIMARY KEY)',
  `CREATE TABLE articles (id int PRIMARY KEY, author_id int, section_id int REFERENCES sections,
    headline text, body text, phase text CHECK (phase IN ('draft', 'live')), import_id int)`,
  'CREATE TABLE taggings (id int PRIMARY KEY, article_id int REFERENCES articles, tag text REFERENCES tags)',
  'CREATE TABLE favorites (user_id int REFERENCES users, article_id int REFERENCES articles)',
  'CREATE TABLE related (article_id int REFERENCES articles, related_id int REFERENCES articles)',
  `INSERT INTO articles (id, headline, body, phase, import_id)
  SELECT n, 'Molch ' || n, repeat('Der Molch ist in dem Teich und frisst nicht viel. ', 20) || n,
    (ARRAY['draft', 'live'])[n % 2 + 1], n
  FROM generate_series(1, 400) AS n`,
  'CREATE TABLE orders (id int PRIMARY KEY, ship_name text, order_date date, user_id int)',
)
const draftOf = (table) =>
  withConnection(db, undefined, async (on) => draftRegistry(on, await requireRelation(on, table)))
const namesOf = (controls) => controls.map(({ name }) => name)

test('finds references by constraint, by name, through links and two steps away', async () => {
  const { shown, spare, box } = await draftOf('articles')
  const references = shown.filter(({ helper }) => helper === 'reference')
  expect(Object.fromEntries(references.map(({ name, options }) => [name, options.text]))).toEqual({
    author: "first_name || ' ' || last_name",
    section: 'label',
    magazine: 'name',
    tags: 'slug',
    favorites: "first_name || ' ' || last_name",
    relatedArticles: 'headline',
  })
  expect(box.references.toSorted()).toEqual(['author', 'magazine', 'section', 'tags'])
  expect(shown[0]).toMatchObject({ name: 'phase', options: { facet: true } })
  expect(namesOf(spare)).toEqual(expect.arrayContaining(['id', 'import_id']))
})

test('stores much prose, and reads its language', async () => {
  expect((await draftOf('articles')).box).toMatchObject({
    fields: { A: 'headline', D: 'body' },
    language: 'german',
    isStored: true,
  })
})

test('a row without a name goes by its number, newest first', async () => {
  expect(await draftOf('orders')).toMatchObject({
    box: { fields: { A: 'id', B: 'ship_name' }, isStored: false, references: ['user'] },
    defaultOrder: ['order_date', true],
  })
})

test('samples without JIT compilation', async () => {
  const setting = await withConnection(db, undefined, async (on) => {
    await on.execute(sql`SET jit = on`)
    await draftRegistry(on, await requireRelation(on, 'tags'))
    return on.one(sql`SHOW jit`)
  })
  expect(setting).toEqual({ jit: 'off' })
})
