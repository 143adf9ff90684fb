import { sql, type Fragment } from '@qbe-kit/sql'
import type { ParsedText } from '../interpretation.ts'
import { anyOf, lexeme, startOf, tsquery } from '../tsquery.ts'
import { cappedCount, SMALL_SCOPE, type DocumentCounter } from './document-counter.ts'
import { assumedRare } from '../../planner/steering.ts'
import { inScope } from './in-scope.ts'

// There is no list of words to keep current: the index itself is asked which words exist.

/** Rows whose words can be searched: the registry's own, or those of a reference. */
export interface WordSource {
  readonly rows: (condition: Fragment) => Fragment
  readonly vector: () => Fragment
  readonly fields: readonly Fragment[]
  readonly isIndexed: boolean
  /** Lexemes that the planner's statistics list, with their rows in the whole table. */
  readonly common?: ReadonlyMap<string, number>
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

export async function wordSources(
  counter: DocumentCounter,
  { text, field }: ParsedText,
): Promise<WordSource[]> {
  const { request, context, estimates } = counter
  const own: WordSource = {
    rows: (condition) => inScope(request, condition),
    vector: () => counter.context.expression,
    fields: text.fields,
    common:
      estimates.isIndexed && estimates.rows > SMALL_SCOPE && field.column
        ? await readCommon(counter, field.column.name)
        : undefined,
    isIndexed: estimates.isIndexed,
  }
  const referred = text.referred.map(({ reference, vector }) => ({
    rows: (condition: Fragment) =>
      sql`FROM (${reference.rows(context)}) AS qbe_other WHERE ${condition}`,
    vector: () => vector(sql`qbe_text`),
    fields: [sql`qbe_text`],
    isIndexed: estimates.isIndexed,
  }))
  return [own, ...referred]
}

async function readCommon(
  { request, estimates }: DocumentCounter,
  column: string,
): Promise<Map<string, number>> {
  const [listed] = await request.query<{ pair: [string[]?, number[]?] }>(sql`
    SELECT json_build_array(most_common_elems::text::text[], most_common_elem_freqs) AS pair
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    JOIN pg_stats ON (schemaname, tablename, attname) = (nspname, relname, ${column})
    WHERE pg_class.oid = ${request.table.inline()}::regclass`)
  const [lexemes, shares] = listed?.pair ?? []
  return new Map(
    lexemes?.map((each, at) => [each, Math.round((shares?.[at] ?? 0) * estimates.rows)]),
  )
}

/** Which of these lexemes some row has, and in how many rows, up to `cap`. */
export async function findExisting(
  { request }: DocumentCounter,
  source: WordSource,
  guesses: readonly string[],
  { isStart, cap }: { isStart: boolean; cap: number },
): Promise<Found[]> {
  const queryOf = isStart ? startOf : lexeme
  const [rows, vector] = [source.rows, source.vector()]

  /** The groups that some row has a member of, with their counts. */
  async function probe(groups: string[][], most: number): Promise<[string[], number][]> {
    const queries = sql`unnest(${groups.map((group) => anyOf(group.map(queryOf)))}::tsquery[])
      WITH ORDINALITY AS qbe_groups (qbe_query, qbe_at)`
    const counted = await request.query<{ at: number; count: number }>(sql`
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
    const counted = await request.query<{ guess: string; count: number }>(sql`
      SELECT qbe_guess AS guess, least(count(*), ${cap})::int AS count
      FROM (SELECT ${vector} AS qbe_vector ${rows(sql`${vector} @@ ${assumedRare(tsquery(anyOf(guesses.map(queryOf))))}`)} LIMIT ${cap}) AS qbe_rows,
        unnest(tsvector_to_array(qbe_vector)) AS qbe_lexeme
      JOIN unnest(${guesses}::text[]) AS qbe_guess ON ${isGuessed}
      GROUP BY qbe_guess`)
    return counted.map(({ guess, count }) => [[guess], count])
  }

  // The index lists every row of a word to say that it has one, so common words are kept out of it.
  const listed = new Map<string, number>()
  const wanted = new Set(guesses)
  for (const [common, count] of source.common ?? []) {
    for (let length = isStart ? 1 : common.length; length <= common.length; length++) {
      if (wanted.has(common.slice(0, length)))
        listed.set(common.slice(0, length), Math.min(count, cap))
    }
  }
  const others = guesses.filter((guess) => !listed.has(guess))
  const found = others.length === 0 ? [] : await (source.isIndexed ? byIndex(others) : byScan())
  // The statistics cannot vouch for a word inside a scope.
  if (!request.scope)
    found.push(...Array.from(listed, ([guess, count]): [string[], number] => [[guess], count]))
  else if (listed.size > 0)
    found.push(
      ...(await probe(
        Array.from(listed.keys(), (guess) => [guess]),
        cap,
      )),
    )
  return found.map(([[guess = ''], count]) => ({ lexeme: guess, isStart, rows: count, source }))
}
