import type { SearchedText } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { distance } from 'fastest-levenshtein'
import { findWords } from '../mark/find-words.ts'
import { asStrings, readStrings } from '../mark/strings.ts'
import { anyOf, lexeme, startOf, tsquery } from '../tsquery.ts'
import type { DocumentCounter } from './document-counter.ts'
import type { Found } from './vocabulary.ts'
import { assumedRare, firstRowsByIndex } from '../../planner/steering.ts'

const ROWS_TO_READ = 3
const MANY_ROWS = 100

/** A lexeme may be a stem, and has no accents. This is the word as some row spells it. */
export async function spell(
  { request }: DocumentCounter,
  text: SearchedText,
  { lexeme: wanted, isStart, source, rows: count }: Found,
): Promise<string> {
  const read = (prefixes: readonly string[]): Promise<{ strings: string }[]> => {
    const query = anyOf(prefixes.map((prefix) => (isStart ? startOf : lexeme)(prefix + wanted)))
    const rows = source.rows(sql`${source.vector()} @@ ${assumedRare(tsquery(query))}`)
    return request.query(
      firstRowsByIndex(sql`SELECT ${asStrings(source.fields)} AS strings ${rows}`, ROWS_TO_READ),
    )
  }
  // Of a common word, the index lists the rows at the top levels much sooner than all its rows.
  const top =
    text.hasLevels && count > MANY_ROWS
      ? await read(text.analysis.levels.slice(-5).map(({ prefix }) => prefix))
      : []
  const rows = top.length > 0 ? top : await read([''])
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
