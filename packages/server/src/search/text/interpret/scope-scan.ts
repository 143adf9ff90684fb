import type { RankRequest, SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { plannedAlone } from '../../planner/steering.ts'
import { sampleLexeme } from '../table-lexemes.ts'
import { lexeme, tsquery } from '../tsquery.ts'
import { cappedCount, inScope, THINNING, wholeIndex } from './word-source.ts'

// The index of a table of words knows nothing of a scope. To count a common word for a small tenant it
// would list every tenant's rows, so the tenant's own are read instead, once for all such words.

/** A word with fewer rows in the sample is quick to look up, whatever the scope. */
const FEWEST_SAMPLED = 4

interface ScopeScan {
  /** Queries for a WITH. PostgreSQL runs the scan only if `when` needs it. */
  readonly queries: Fragment
  /** A branch of a CASE that counts the rows of one of `wanted`. */
  readonly when: Fragment
}

/** `wanted` is a relation named qbe_wanted. A scope of over `mostRows` is never scanned. */
export function scopeScan(
  request: RankRequest,
  text: SearchedText,
  wanted: Fragment,
  mostRows: number,
): ScopeScan {
  const sample = tsquery(lexeme(sampleLexeme(THINNING)))
  const sampled = cappedCount(
    wholeIndex(request, text).rows(sql`(qbe_query && ${sample})`),
    Math.floor(mostRows / THINNING),
  )
  const all = inScope(request, sql`TRUE`)
  // Deleting nothing unpacks the vector, once for all the tests.
  const vectors = sql`SELECT ts_delete(${request.context.expression}, '') AS qbe_vector ${all}`
  return {
    queries: sql`
      qbe_wide AS MATERIALIZED (
        SELECT qbe_at, qbe_query
        FROM ${plannedAlone(sql`SELECT qbe_at, qbe_query, ${sampled} AS qbe_sampled FROM ${wanted} WHERE NOT qbe_is_unlikely`)} AS qbe_samples
        WHERE qbe_sampled >= ${FEWEST_SAMPLED} AND qbe_sampled * ${THINNING} > ${cappedCount(all, mostRows)}),
      qbe_scanned AS MATERIALIZED (
        SELECT qbe_at, count(*) AS qbe_rows
        FROM ${plannedAlone(vectors)} AS qbe_scope,
          LATERAL ${plannedAlone(sql`SELECT qbe_at FROM qbe_wide WHERE qbe_vector @@ qbe_query`)} AS qbe_matched
        GROUP BY qbe_at)`,
    when: sql`WHEN qbe_at IN (SELECT qbe_at FROM qbe_wide)
      THEN least(coalesce((SELECT qbe_rows FROM qbe_scanned WHERE qbe_scanned.qbe_at = qbe_wanted.qbe_at), 0), qbe_cap)`,
  }
}
