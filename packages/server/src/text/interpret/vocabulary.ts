import type { SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { distance } from 'fastest-levenshtein'
import { findWords } from '../mark/find-words.ts'
import { asStrings, readStrings } from '../mark/strings.ts'
import { anyOf, hidden, lexeme, startOf, tsquery } from '../tsquery.ts'
import { cappedCount, inScope, type Survey } from './survey.ts'

// There is no list of words to keep current: the index itself is asked which words exist.

/** Rows whose words can be searched: the registry's own, or those of a reference. */
export interface WordSource {
  readonly rows: (condition: Fragment) => Fragment
  readonly vector: Fragment
  readonly fields: readonly Fragment[]
  readonly isIndexed: boolean
}

/** A lexeme that exists, or with `isStart` the start of one. */
export interface Found {
  readonly lexeme: string
  readonly isStart: boolean
  readonly rows: number
  readonly source: WordSource
}

/** Most guesses do not exist, so they are asked for in about this many bundles. */
const BUNDLES = 24
const ROWS_TO_READ = 3

export function wordSources({ call, context, outlook }: Survey, text: SearchedText): WordSource[] {
  const own: WordSource = {
    rows: (condition) => inScope(call, condition),
    vector: context.expression,
    fields: text.fields,
    isIndexed: outlook.isIndexed,
  }
  const referred = text.referred.map(({ reference, vector }) => ({
    rows: (condition: Fragment) =>
      sql`FROM (${reference.rows(context)}) AS qbe_other WHERE ${condition}`,
    vector: vector(sql`qbe_text`),
    fields: [sql`qbe_text`],
    isIndexed: outlook.isIndexed,
  }))
  return [own, ...referred]
}

/** Which of these lexemes some row has, and in how many rows, up to `cap`. */
export async function findExisting(
  { call }: Survey,
  source: WordSource,
  guesses: readonly string[],
  { isStart, cap }: { isStart: boolean; cap: number },
): Promise<Found[]> {
  const queryOf = isStart ? startOf : lexeme
  const { rows, vector } = source

  /** The groups that some row has a member of, with their counts. */
  async function probe(groups: string[][], most: number): Promise<[string[], number][]> {
    const queries = sql`unnest(${groups.map((group) => anyOf(group.map(queryOf)))}::tsquery[])
      WITH ORDINALITY AS qbe_groups (qbe_query, qbe_at)`
    const counted = await call.query<{ at: number; count: number }>(sql`
      SELECT qbe_at::int AS at, ${cappedCount(rows(sql`${vector} @@ qbe_query`), most)} AS count
      FROM ${queries}`)
    return counted.flatMap(({ at, count }) => (count > 0 ? [[groups[at - 1] ?? [], count]] : []))
  }

  async function byIndex(group: readonly string[]): Promise<[string[], number][]> {
    if (group.length <= BUNDLES * 4)
      return probe(
        group.map((guess) => [guess]),
        cap,
      )
    const size = Math.ceil(group.length / BUNDLES)
    const bundles = Array.from({ length: BUNDLES }, (_, at) =>
      group.slice(at * size, (at + 1) * size),
    )
    const left = (
      await probe(
        bundles.filter(({ length }) => length > 0),
        1,
      )
    ).flatMap(([bundle]) => bundle)
    return left.length < group.length / 2
      ? byIndex(left)
      : probe(
          left.map((guess) => [guess]),
          cap,
        )
  }

  async function byScan(): Promise<[string[], number][]> {
    const isGuessed = isStart
      ? sql`left(qbe_lexeme, length(qbe_guess)) = qbe_guess`
      : sql`qbe_lexeme = qbe_guess`
    const counted = await call.query<{ guess: string; count: number }>(sql`
      SELECT qbe_guess AS guess, least(count(*), ${cap})::int AS count
      FROM (SELECT ${vector} AS qbe_vector ${rows(sql`${vector} @@ ${hidden(tsquery(anyOf(guesses.map(queryOf))))}`)} LIMIT ${cap}) AS qbe_rows,
        unnest(tsvector_to_array(qbe_vector)) AS qbe_lexeme
      JOIN unnest(${guesses}::text[]) AS qbe_guess ON ${isGuessed}
      GROUP BY qbe_guess`)
    return counted.map(({ guess, count }) => [[guess], count])
  }

  if (guesses.length === 0) return []
  const found = await (source.isIndexed ? byIndex(guesses) : byScan())
  return found.map(([[guess = ''], count]) => ({ lexeme: guess, isStart, rows: count, source }))
}

/** A lexeme may be a stem, and has no accents. This is the word as some row spells it. */
export async function spell(
  { call }: Survey,
  text: SearchedText,
  { lexeme: wanted, isStart, source }: Found,
): Promise<string> {
  const query = hidden(tsquery((isStart ? startOf : lexeme)(wanted)))
  const rows = await call.query<{ strings: string }>(sql`
    WITH qbe_rows AS MATERIALIZED (
      SELECT ${asStrings(source.fields)} AS strings ${source.rows(sql`${source.vector} @@ ${query}`)})
    SELECT strings FROM qbe_rows LIMIT ${ROWS_TO_READ}`)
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
