import { openDatabase, refusals } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { defineQbe, related, scalar } from '../index.ts'

const { db, run, ids } = await openDatabase()
await run(
  `CREATE TABLE shelves (id int PRIMARY KEY, name text, parent_id int)`,
  `CREATE TABLE books (id int PRIMARY KEY, shelf_id int, name text, year int)`,
  `CREATE TABLE tags (id int PRIMARY KEY, name text)`,
  `CREATE TABLE book_tags (book_id int, tag_id int)`,
  `INSERT INTO shelves VALUES (1, 'top', NULL), (2, 'middle', 1), (3, 'empty', 2)`,
  `INSERT INTO books VALUES (1, 1, 'Ponds', 1990), (2, 1, 'Newts', 2010), (3, 1, 'Toads', 2011), (4, 2, 'Ponds', 2020)`,
  `INSERT INTO tags VALUES (1, 'water'), (2, 'land')`,
  `INSERT INTO book_tags VALUES (1, 1), (2, 1), (2, 2), (4, 1)`,
)
const name = scalar('name')
const tags = defineQbe({ table: 'tags', key: 'id', helpers: { name } })
const books = defineQbe({
  table: 'books',
  key: 'id',
  helpers: {
    name,
    year: scalar('year', { type: 'int' }),
    tag: related(tags, {
      through: 'book_tags',
      on: (book, tag, link) => sql`${link}.book_id = ${book}.id AND ${link}.tag_id = ${tag}.id`,
    }),
  },
})
const parents = defineQbe({
  table: 'shelves',
  key: 'id',
  helpers: { name: scalar('shelves.name') },
})
const shelves = defineQbe({
  table: 'shelves',
  key: 'id',
  helpers: {
    book: related(books, { on: (shelf, book) => sql`${book}.shelf_id = ${shelf}.id` }),
    parent: related(parents, { on: (shelf, parent) => sql`${parent}.id = ${shelf}.parent_id` }),
  },
})

it.each([
  ['a parent once, however many children match', { book: { year: { min: 2000 } } }, [1, 2]],
  ['one child that meets all the criteria', { book: { name: 'Ponds', year: { min: 2000 } } }, [2]],
  [
    'different children with $and',
    { $and: [{ book: { name: 'Ponds' } }, { book: { name: 'Toads' } }] },
    [1],
  ],
  ['any of a list', { book: [{ year: 1990 }, { year: 2020 }] }, [1, 2]],
  ['through two relations', { book: { tag: { name: 'land' } } }, [1]],
  ['no such child', { book: { not: { name: 'Toads' } } }, [2, 3]],
  ['a child that is not so', { book: { name: { not: 'Ponds' } } }, [1]],
  ['no child', { book: { missing: true } }, [3]],
  ['a child without children', { book: { tag: { missing: true } } }, [1]],
  ['everything for blank criteria', { book: { name: '', tag: {} } }, [1, 2, 3]],
  ['the same table', { parent: { name: 'middle' } }, [3]],
])('finds %s, also after the URL', async (_, criteria, found) => {
  expect(await ids(shelves, criteria)).toEqual(found)
  expect(
    await ids(shelves, shelves.fromSearchParams(shelves.toSearchParams({ criteria })).criteria),
  ).toEqual(found)
})

it("uses the query's alias", async () => {
  expect(
    await db.query(
      sql`SELECT id FROM shelves s WHERE ${shelves.where({ book: { year: 2020 } }, { alias: 's' })}`,
    ),
  ).toEqual([{ id: 2 }])
})

it('names the nested field of an issue', () => {
  expect(refusals(() => shelves.where({ book: { tag: { nam: 'x' }, year: 'x' } }))).toEqual([
    'criteria.book.tag.nam: unknown_name',
    'criteria.book.year: invalid_integer',
  ])
})

it('indexes the join columns and the nested helpers', async () => {
  await run(shelves.indexSql())
  expect(shelves.indexSql().map((text) => text.replace(/.* ON | USING btree|"/g, ''))).toEqual([
    'books (shelf_id)',
    'books (name, id)',
    'books (year, id)',
    'book_tags (book_id)',
    'book_tags (tag_id)',
    'tags (name, id)',
    'shelves (parent_id, id)',
    'shelves (((shelves.name)), id)',
  ])
})
