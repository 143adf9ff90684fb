import type { WordsTable } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { freshWords } from './lexemes.ts'
import { columnsOf, equal, type WordsObjects } from './objects.ts'

/** Picks some rows, given the key's columns in either table. */
export type KeyTest = (key: readonly Fragment[]) => Fragment

/**
 * Gives some rows the words that they lack, or with `isThorough` their right ones, and removes the
 * words of rows that are gone. It loses to every writer: a row of ours that has changed since the
 * statement began has another `xmin`, and is left as it is.
 */
export function batchStatement(
  words: WordsTable,
  objects: WordsObjects,
  isInBatch: KeyTest,
  isThorough: boolean,
): Fragment {
  const { table, data, key, keyColumns } = objects
  const [kept, fresh, gone] = [sql`qbe_kept`, sql`qbe_fresh`, sql`qbe_gone`].map((row) =>
    columnsOf(row, keyColumns),
  ) as [Fragment[], Fragment[], Fragment[]]
  const columns = sql.list(keyColumns)
  // All the slow work is done before the first write, so that no writer waits for it.
  const isComputed = sql`(SELECT count(*) FROM qbe_fresh) + (SELECT count(*) FROM qbe_gone) > 0`
  return sql`
    WITH qbe_fresh (${columns}, qbe_words, qbe_before, qbe_version) AS MATERIALIZED (
      SELECT ${sql.list(key)}, ${freshWords(words, objects)}, qbe_kept.qbe_words, qbe_kept.xmin
      FROM ${table} LEFT JOIN ${data} AS qbe_kept ON ${equal(kept, key)} AND ${isInBatch(kept)}
      WHERE ${isInBatch(key)} AND ROW(${sql.list(key)}) IS NOT NULL AND (${isThorough} OR qbe_kept.qbe_words IS NULL)
    ), qbe_gone AS MATERIALIZED (
      SELECT ${columns}, xmin AS qbe_version FROM ${data} AS qbe_kept
      WHERE ${isInBatch(kept)} AND NOT EXISTS (SELECT FROM ${table} WHERE ${equal(key, kept)} AND ${isInBatch(key)})
    ), qbe_added AS (
      INSERT INTO ${data} SELECT ${columns}, qbe_words FROM qbe_fresh WHERE qbe_before IS NULL AND ${isComputed}
      ON CONFLICT DO NOTHING RETURNING 1
    ), qbe_changed AS (
      UPDATE ${data} AS qbe_kept SET qbe_words = qbe_fresh.qbe_words FROM qbe_fresh
      WHERE ${equal(kept, fresh)} AND ${isInBatch(kept)} AND qbe_kept.xmin = qbe_version AND qbe_before <> qbe_fresh.qbe_words AND ${isComputed}
      RETURNING 1
    ), qbe_removed AS (
      DELETE FROM ${data} AS qbe_kept USING qbe_gone
      WHERE ${equal(kept, gone)} AND ${isInBatch(kept)} AND qbe_kept.xmin = qbe_version AND ${isComputed} RETURNING 1
    )
    SELECT (SELECT count(*) FROM qbe_fresh)::int AS computed,
      (SELECT count(*) FROM (TABLE qbe_added UNION ALL TABLE qbe_changed UNION ALL TABLE qbe_removed) AS qbe_all)::int AS written`
}
