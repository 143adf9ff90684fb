import { defineQbe, fulltext, match, scalar, sqlHelper, textArray, textSearch } from '@qbe-kit/core'
import { collect } from '@qbe-kit/dev/testing'
import { createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { expect } from 'vitest'

const registry = (stored) =>
  defineQbe({
    table: 'docs',
    key: 'id',
    document: 'state',
    helpers: {
      team: scalar(sql`team`, { type: 'int' }),
      status: match('status', { facet: true }),
      stars: scalar('stars', { type: 'int', stored: true, facet: true }),
      tags: textArray('tags', { stored: true, facet: true, suggest: true }),
      text: fulltext('body', 'english', { stored: true, snippet: true, fuzzy: true, prefix: true }),
      box: textSearch({ A: 'author', D: 'body' }, 'english', { stored }),
      author: scalar('author'),
      labels: textArray('tags'),
      words: fulltext('body', 'english'),
      sleep: sqlHelper((seconds) => sql`pg_sleep(${seconds}) IS NOT NULL`, { type: 'float' }),
    },
  })

/** Shards cannot have a table of words. */
export const [docs, shardedDocs] = ['table', true].map(registry)

export const COLUMNS = '(id int PRIMARY KEY, team int, state jsonb)'

export const INSERT = `INSERT INTO docs SELECT n, n % 500, jsonb_build_object(
    'status', 's' || n % 100, 'stars', nullif(n % 200, 0), 'tags', ARRAY['all', 't' || n % 300],
    'body', 'salamander w' || n % 400, 'author', 'a' || n % 600)
  FROM generate_series(1, 24000) AS n`

export const searchOn = (db, options, qbe = docs) =>
  createSearch(qbe, { db, select: sql`id`, limits: { timeout: 50_000 }, onError() {}, ...options })

/** Sorted, since statistics, and with them the order, differ between servers. */
async function everyPage(search, criteria) {
  const pages = [await search.find({ criteria, limit: 200 })]
  while (pages.at(-1).nextCursor)
    pages.push(await search.find({ criteria, limit: 200, cursor: pages.at(-1).nextCursor }))
  const ids = pages.flatMap(({ hits }) => hits.map(({ row }) => row.id))
  expect(ids.length).toBeGreaterThan(0)
  return [ids.sort(), pages[0].notices]
}

/** One of every call, on few enough rows that each answer is exact. */
export async function everyAnswer(search) {
  const input = { criteria: { status: ['s0', 's7'] }, orderBy: [['stars', true]], limit: 200 }
  const first = await search.find(input)
  return Promise.all([
    first,
    search.find({ ...input, cursor: first.nextCursor }),
    search.find({ criteria: { text: 'w12' } }),
    search.find({ criteria: { text: 'salamandre' } }),
    search.find({ criteria: { author: 'a7', labels: 't7', words: 'w7' } }),
    ...['w12', 'salamandre w123', 'a7 w123'].map((box) => everyPage(search, { box })),
    search.count(input),
    search.facets({ criteria: { team: { max: 20 } } }),
    search.suggest({ ...input, name: 'tags', text: 't' }),
    collect(search.stream(input)),
  ])
}
