import { defineQbe, fulltext, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { allPages, idsOf } from '../../testing/pages.ts'

const { db, run } = await openDatabase()
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: {
    stars: scalar('stars', { type: 'int' }),
    name: scalar('name'),
    text: fulltext('body', 'english'),
  },
})
const insert = (ids) => `INSERT INTO docs
  SELECT id, nullif(id % 7, 0), 'n' || id % 11, repeat('newt ', id % 5 + 1) FROM ${ids} AS id ON CONFLICT DO NOTHING`
const isUntouched = (id) => id % 3 === 0

/** Each page comes from a new search, as from another instance, after another round of writes. */
function amidWrites(limits) {
  let round = 0
  return {
    async find(input) {
      const writes = run(
        `DELETE FROM docs WHERE id % 3 <> 0 AND hashint4(id + ${++round}) % 2 = 0`,
        insert(
          `(SELECT n FROM generate_series(1, 300) AS n WHERE n % 3 <> 0 AND hashint4(n * ${round}) % 2 = 0) AS chosen (n), LATERAL abs(n)`,
        ),
      )
      const page = await createSearch(docs, { db, select: sql`id`, limits }).find(input)
      await writes
      return page
    },
  }
}

it.each([
  ['the key', {}],
  ['ties and nulls', { orderBy: [['stars', true]] }],
  ['mixed directions', { orderBy: ['stars', ['name', true]] }],
  ['rank', { criteria: { text: 'newt' } }],
  ['capped rank', { criteria: { text: 'newt' } }, { ranked: 50 }],
])(
  'paging by %s amid writes meets each unchanged row once, both ways',
  async (_, input, limits) => {
    await run(
      'DROP TABLE IF EXISTS docs',
      'CREATE TABLE docs (id int PRIMARY KEY, stars int, name text, body text)',
      insert('generate_series(1, 300)'),
    )
    const search = amidWrites(limits)
    const forward = await allPages(search, { ...input, limit: 7 })
    const met = idsOf(forward).filter(isUntouched)
    expect(met.toSorted((a, b) => a - b)).toEqual(
      Array.from({ length: 100 }, (_, at) => 3 * at + 3),
    )

    const last = forward.at(-1)
    const backward = await allPages(
      search,
      { ...input, limit: 7, cursor: last.previousCursor },
      { direction: 'previousCursor' },
    )
    expect(idsOf(backward.reverse(), last).filter(isUntouched)).toEqual(met)
  },
)
