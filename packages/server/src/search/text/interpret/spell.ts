import type { SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { distance } from 'fastest-levenshtein'
import { findWords } from '../mark/find-words.ts'
import { asStrings, readStrings } from '../mark/strings.ts'
import { anyOf, lexeme, startOf, tsquery } from '../tsquery.ts'
import type { DocumentCounter } from './document-counter.ts'
import { assumedRare, firstRowsByIndex } from '../../planner/steering.ts'
import type { Candidate } from './candidates.ts'
import { referredSources } from './word-source.ts'

const ROWS_TO_READ = 3
const MANY_ROWS = 100

/** A lexeme may be a stem, and has no accents. This is the word as some row spells it. */
export async function spell(
  counter: DocumentCounter,
  text: SearchedText,
  { lexeme: wanted, isStart, reference, rows: count }: Candidate,
): Promise<string> {
  const { request } = counter
  const other = referredSources(text, request.context)[reference]
  const [source, fields] = other ? [other, [sql`qbe_text`]] : [counter.rows, text.fields]
  const read = (prefixes: readonly string[]): Fragment => {
    const query = anyOf(prefixes.map((prefix) => (isStart ? startOf : lexeme)(prefix + wanted)))
    const rows = sql`SELECT ${asStrings(fields)} AS strings ${source.rows(assumedRare(tsquery(query)))}`
    return firstRowsByIndex(rows, ROWS_TO_READ)
  }
  // Of a common word, the index lists the rows at the top levels much sooner than all its rows.
  const isCommon = text.hasLevels && !other && count > MANY_ROWS && counter.estimates.isIndexed
  const tries = [
    ...(isCommon ? [text.analysis.levels.slice(-5).map(({ prefix }) => prefix)] : []),
    [''],
  ]
  const rows = await request.query<{ strings: string }>(
    sql`SELECT strings FROM (${sql` UNION ALL `.join(tries.map(read))}) AS qbe_rows LIMIT ${ROWS_TO_READ}`,
  )
  const { fold } = text.analysis
  const words = rows
    .flatMap(({ strings }) => readStrings(strings))
    .flatMap((string) => findWords(string, [wanted], text.analysis).map((word) => word.text))
  const apart = (word: string): number =>
    fold(word).startsWith(wanted)
      ? (word.length - wanted.length) / 100
      : distance(fold(word), wanted)
  const [nearest] = [...new Set(words)].sort((a, b) => apart(a) - apart(b) || (a < b ? -1 : 1))
  return nearest !== undefined && apart(nearest) <= 1 ? nearest : wanted
}
