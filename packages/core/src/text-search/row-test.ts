import { sql, type Fragment } from '@qbe-kit/sql'
import type { HelperContext } from '../helpers/definition.ts'
import { rowCondition, type Target } from './query/condition.ts'
import { allTerms, type Phrase, type TextQuery } from './query/tree.ts'
import { anyForm, anyWord, needsPositions, stemsOf } from './query/tsquery.ts'
import { referredRows, type Referred } from './referred.ts'
import { fold } from './words/split.ts'
import { spelling, type Part } from './words/vector.ts'

interface Source {
  readonly parts: readonly Part[]
  readonly referred: readonly Referred[]
}

/** A tsvector keeps 255 positions of a word, and none past 16,383. */
const MOST_POSITIONS = sql`255`
const LAST_POSITION = sql`'%16383%'`
/** No shorter text can reach the last position. */
const FEWEST_BYTES = sql`16000`

/**
 * Whether one row matches. It names the row's vector and text once, and no index serves it. Only in
 * a row that may have lost positions is the text itself read, and there a phrase is found as written.
 */
export function rowTest(
  query: TextQuery,
  target: Target,
  { parts, referred }: Source,
  context: HelperContext,
): Fragment {
  const terms = allTerms(query)
  const anyTerm = target.fold(sql` || `.join(terms.map((term) => anyForm(target, term, true))))
  const others = referredRows(referred, anyTerm, context)
  const holds = rowCondition(query, target, {
    has: (wanted) =>
      sql.any(sql`qbe_tested @@ ${wanted}`, ...others.tests.map((test) => test(wanted))),
    hasUnrecorded: (words) => hasUnrecorded(target, words),
  })
  const phrases = terms.filter((term) => needsPositions(target, term))
  const lost =
    phrases.length > 0
      ? lostPositions(
          target,
          parts,
          phrases.flatMap(({ words }) => words),
        )
      : sql``
  // Deleting nothing unpacks the vector, once for all the tests.
  return sql`(${others.with}SELECT (${lost}SELECT ${holds})
    FROM (SELECT ts_delete(${context.expression}, '') AS qbe_tested OFFSET 0) AS qbe_row)`
}

/** Each of the two is computed when it is first read, and for most rows never. */
function lostPositions(target: Target, parts: readonly Part[], words: Phrase): Fragment {
  const isFull = (query: Fragment): Fragment =>
    sql`ts_rank_cd('{1,1,1,1}', qbe_tested, ${target.fold(query)}) >= ${MOST_POSITIONS}`
  const fields = parts.flatMap((part) => part.fields)
  const size = sql` + `.join(fields.map((field) => sql`coalesce(octet_length(${field}::text), 0)`))
  return sql`WITH qbe_lost AS MATERIALIZED (
      SELECT ${isFull(stemsOf(target, words))} OR ${size} > ${FEWEST_BYTES} AND qbe_tested::text LIKE ${LAST_POSITION} AS qbe_of_stems,
        ${isFull(anyWord(target, words))} AS qbe_of_any
    ), qbe_spelt AS MATERIALIZED (SELECT ' ' || ${spelling(parts)} || ' ' AS qbe_spelling) `
}

function hasUnrecorded(target: Target, words: Phrase): Fragment {
  // Usually the full word is a stop word, and the others still say where the phrase cannot be.
  const others = stemsOf(target, words, ' <-> ')
  return sql`(qbe_tested @@ ${sql`to_tsquery('simple', ${words.map(fold).join(' & ')})`}
    AND (SELECT qbe_of_stems OR qbe_of_any AND (numnode(${others}) = 0 OR qbe_tested @@ ${target.fold(others)}) FROM qbe_lost)
    AND (TABLE qbe_spelt) ~ ${` ${words.map(fold).join(' +')} `})`
}
