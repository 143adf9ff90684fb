import { contains, defineQbe, fulltext, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createSearch } from '../index.ts'
import { allPages, idsOf } from '../testing/pages.ts'
import { UNUSUAL_SETTINGS } from '../testing/settings.ts'

const { db, url, run } = await openDatabase()
await run(
  `CREATE SCHEMA extensions`,
  `CREATE EXTENSION pg_trgm SCHEMA extensions`,
  `CREATE TABLE docs AS SELECT id, 'red newt ' || repeat('pond ', id % 3) || 'salamander' AS body,
    (id % 4) / 3.0::float8 AS third, ((id % 4) / 3.0)::real AS small,
    timestamptz '2024-03-01 20:00:00.123456Z' + id % 9 * interval '25 hours' AS at,
    timestamp '2024-03-01 20:00' + id % 9 * interval '25 hours' AS plain,
    date '2024-03-01' + id % 9 AS day,
    (id % 3 - 1) * interval '1 day -2 hours' AS wait, int4send(id % 5) AS bytes
  FROM generate_series(1, 60) AS id`,
)
const qbe = defineQbe({
  table: ['public', 'docs'],
  key: 'id',
  helpers: {
    text: fulltext('body', 'english'),
    near: contains('body', { fuzzy: true }),
    third: scalar('third', { type: 'float', facet: 'values' }),
    small: scalar('small', { type: 'float' }),
    at: scalar('at', { type: 'timestamptz', facet: true }),
    day: scalar('day', { type: 'date', facet: true }),
    wait: scalar('wait'),
    bytes: scalar('bytes'),
    // Declared as a neighbour of the type that they have.
    plain: scalar('plain', { type: 'timestamptz' }),
    zoned: scalar('at', { type: 'timestamp' }),
    midnight: scalar('day', { type: 'timestamptz' }),
  },
})
const usual = createSearch(qbe, { db, select: sql`id` })

describe.each(UNUSUAL_SETTINGS)('a connection with %s', (options) => {
  function unusual() {
    const pool = new pg.Pool({ connectionString: url, options })
    onTestFinished(() => pool.end())
    return createSearch(qbe, { db: pool, select: sql`id` })
  }

  it('shows each row once, with cursors that any connection reads', async () => {
    const search = unusual()
    for (const name of ['text', 'third', 'small', 'at', 'plain', 'day', 'wait', 'bytes']) {
      const input = { criteria: { text: 'newt salamander' }, orderBy: [[name, true]], limit: 7 }
      const [pages, expected] = [await allPages(search, input), await allPages(usual, input)]
      expect(new Set(idsOf(pages)).size).toBe(60)
      expect(idsOf(pages)).toEqual(idsOf(expected))
      expect(idsOf(await usual.find({ ...input, cursor: pages[2].nextCursor }))).toEqual(
        idsOf(expected[3]),
      )
    }
  })

  it('filters and counts the same', async () => {
    const search = unusual()
    const instant = '2024-03-02T21:00:00Z'
    for (const [criteria, count] of [
      [{ plain: instant }, 7],
      [{ plain: [instant, '2024-03-01T20:00:00Z'] }, 13],
      [{ plain: '2024-03-02' }, 7],
      [{ zoned: { min: instant, max: '2024-03-02' } }, 7],
      [{ midnight: { min: '2024-03-02', lt: '2024-03-02T00:00:01Z' } }, 7],
      [{ day: '2024-03-02' }, 7],
      [{ third: 1 / 3 }, 15],
      [{ near: 'salamandre' }, 60],
    ]) {
      expect([criteria, (await search.count({ criteria })).count]).toEqual([criteria, count])
    }
    expect(await search.facets({})).toEqual(await usual.facets({}))
  })
})
