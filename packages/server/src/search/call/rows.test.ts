import { defineQbe, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { allPages } from '../../testing/pages.ts'

const { db, run } = await openDatabase()
await run(`CREATE TABLE pets AS SELECT id, 'stored' AS qbe_kept, -id AS age
  FROM generate_series(1, 3) AS id`)
const pets = defineQbe({
  table: 'pets',
  key: 'id',
  helpers: { age: scalar('age', { type: 'int' }) },
})

/** As an adapter for another driver may be: it gives objects, and takes no notice of options. */
const adapter = {
  query: async (statement) => (await db.pool.query(statement.query())).rows,
  async *stream(statement) {
    yield* await this.query(statement)
  },
  maybeOne: async (statement) => (await adapter.query(statement))[0],
}

/** As a cache or a filter may be: it passes options on, and takes the rows to be plain objects. */
const wrapper = {
  query: async (...args) => (await db.query(...args)).map((row) => ({ ...row })),
  async *stream(...args) {
    for await (const row of db.stream(...args)) yield { ...row }
  },
  maybeOne: (...args) => db.maybeOne(...args),
}

const SELECTS = [
  [
    'id, age',
    (id) => [
      ['id', id],
      ['age', -id],
    ],
  ],
  [
    '*',
    (id) => [
      ['id', id],
      ['age', -id],
    ],
  ],
  [
    "*, 'x' AS qbe_at_0, id AS last",
    (id) => [
      ['id', id],
      ['age', -id],
      ['last', id],
    ],
  ],
  ['id, age AS id', (id) => [['id', -id]]],
  ['id AS "__proto__"', (id) => [['__proto__', id]]],
]

it.each(SELECTS)(
  "gives the columns of %s, and none of the search's own",
  async (list, entriesOf) => {
    for (const source of [db.pool, db, adapter, wrapper]) {
      const search = createSearch(pets, { db: source, select: sql.raw(list) })
      const input = { orderBy: ['age'] }
      const paged = (await allPages(search, { ...input, limit: 1 })).flatMap(({ hits }) => hits)
      const streamed = []
      for await (const row of search.stream(input)) streamed.push(row)
      expect(paged.map(({ row }) => Object.entries(row))).toEqual([3, 2, 1].map(entriesOf))
      expect(streamed.map(Object.entries)).toEqual([3, 2, 1].map(entriesOf))
    }
  },
)
