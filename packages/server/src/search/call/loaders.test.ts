import { defineQbe, fulltext, scalar, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { applyRegistry, createSearch } from '../../index.ts'

const { db, run } = await openDatabase()
await run(`CREATE TABLE notes AS SELECT id, id % 5 AS stars,
  (ARRAY['spotted newt', 'common toad', 'tree frog'])[id % 3 + 1] AS title
  FROM generate_series(1, 900) AS id`)
const notes = defineQbe({
  table: 'notes',
  key: 'id',
  helpers: {
    text: textSearch('title', 'english', { stored: true }),
    words: fulltext('title', 'english'),
    title: scalar('title', { facet: true, suggest: true }),
    stars: scalar('stars', { type: 'int', facet: true }),
  },
})
await applyRegistry(db.pool, notes, { allowRewrite: true })

const own = createDatabase({ pool: db.pool })
for (const type of ['json', 'jsonb', 'int4', 'int8', 'float4', 'float8', 'numeric', 'bool'])
  await own.registerType(type, { load: (text) => `<${text}>` })

const plain = createSearch(notes, { db, select: sql`title` })
const loaded = createSearch(notes, { db: own, select: sql`title` })

it.each([
  ['find', { criteria: { text: 'spoted newt', stars: 2 } }],
  ['find', { criteria: { text: 'newt' }, page: 2 }],
  ['find', { criteria: { words: 'the' } }],
  ['count', { criteria: { text: 'toad', stars: 1 } }],
  ['facets', { criteria: { text: 'frog' } }],
  ['suggest', { name: 'title', text: 'tr' }],
])("%s answers the same under the app's own loaders: %j", async (call, input) => {
  const expected = await plain[call](input)
  expect(JSON.stringify(expected)).toMatch(/newt|frog|stop_words|"count":60/)
  expect(await loaded[call](input)).toEqual(expected)
})

it("gives the app's rows its own loaders", async () => {
  const { hits } = await createSearch(notes, { db: own, select: sql`stars` }).find({ limit: 1 })
  expect(hits[0].row).toEqual({ stars: '<1>' })
})
