import assert from 'node:assert/strict'
import { rows, type Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'

export type SampleRow = [id: number, title: string, price: string, live: boolean, seen: string]

export const COLUMNS = ['id', 'title', 'price', 'live', 'seen']
// No index, whose upkeep would hide the client's share of the time.
export const CREATE_TABLE = sql`CREATE TABLE sample (
  id int, title text, price numeric, live boolean, seen timestamptz)`

/** Every hundredth title has a character that COPY must escape. */
export function sampleRow(id: number): SampleRow {
  const title = `Page ${id} about newts${id % 100 === 0 ? '\t' : ' '}and other amphibians`
  const seen = new Date(Date.UTC(2020, 0, 1) + id * 1000).toISOString().replace('.000', '')
  return [id, title, `${id % 1000}.25`, id % 2 === 0, seen]
}

export const toLine = (row: SampleRow): string =>
  `${row.map((value) => String(value).replaceAll('\t', '\\t')).join('\t')}\n`

/** Throws unless the table holds exactly rows 1 to `count`, which SQL works out by itself. */
export async function checkTable(db: Database, count: number): Promise<void> {
  const found = await db.one(
    sql`SELECT count(*)::int, count(*) FILTER (WHERE id BETWEEN 1 AND ${count}
          AND title = 'Page ' || id || ' about newts'
            || CASE WHEN id % 100 = 0 THEN chr(9) ELSE ' ' END || 'and other amphibians'
          AND price = id % 1000 + 0.25 AND live = (id % 2 = 0)
          AND seen = timestamptz '2020-01-01Z' + id * interval '1 second')::int
        FROM sample`,
    { row: rows.tuple },
  )
  assert.deepEqual(found, [count, count])
}
