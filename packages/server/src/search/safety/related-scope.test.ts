import { defineQbe, reference, related, scalar } from '@qbe-kit/core'
import { collect, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE books AS SELECT 1 AS id, true AS is_public`,
  `CREATE TABLE reviews AS SELECT 1 AS id, 1 AS book, false AS is_shown, 'hidden' AS word`,
  `CREATE TABLE votes AS SELECT 1 AS id, 1 AS review`,
)
const votes = defineQbe({ table: 'votes', key: 'id', helpers: {} })
const reviews = defineQbe({
  table: 'reviews',
  key: 'id',
  helpers: {
    word: scalar('word'),
    vote: related(votes, { on: (review, vote) => sql`${vote}.review = ${review}.id` }),
  },
})
const books = defineQbe({
  table: 'books',
  key: 'id',
  helpers: {
    review: related(reviews, { on: (book, review) => sql`${review}.book = ${book}.id` }),
    first: reference('id', { table: 'reviews', key: 'id', text: 'word' }),
  },
})
const searchWith = (path, scope) =>
  createSearch(books, { db, select: sql`id`, relatedScopes: { [path]: () => scope }, onError() {} })

it.each([
  ['review', 'is_public', { review: { word: 'hidden' } }],
  ['review', 'books.is_public', { review: { missing: false } }],
  ['review', 'EXISTS (SELECT WHERE is_public)', { $not: { review: { word: 'hidden' } } }],
  ['review.vote', 'NOT is_shown', { review: { vote: { missing: false } } }],
  ['first', 'is_public', { first: 1 }],
])('fails closed when the scope of %s says %s', async (path, scope, criteria) => {
  const search = searchWith(path, sql.raw(scope))
  for (const call of ['find', 'count', 'facets', 'screen', 'statement', 'stream']) {
    const result = search[call]({ criteria })
    expect(await failureOf(call === 'stream' ? collect(result) : result)).toMatchObject({
      code: 'scope_failed',
      message: expect.stringContaining(`"${path}"`),
    })
  }
})

it.each([
  ['is_shown', []],
  ['NOT reviews.is_shown', [1]],
  ['book IN (SELECT id FROM books WHERE is_public)', [1]],
])('applies the scope %s', async (scope, ids) => {
  const search = searchWith('review', sql.raw(scope))
  expect(idsOf(await search.find({ criteria: { review: { word: 'hidden' } } }))).toEqual(ids)
})
