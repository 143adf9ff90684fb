import { sql, type Fragment } from '@qbe-kit/sql'
import { assumedRare, plannedAlone } from '../../planner/steering.ts'
import { allOf, anyOf, lexeme, startOf, tsquery } from '../tsquery.ts'
import type { DocumentCounter } from './document-counter.ts'
import { cappedCount, rowsRead, THINNING, type WordSource } from './word-source.ts'

// There is no list of words to keep current: the index itself is asked which words exist.

/** A lexeme that may exist, or with `isStart` the start of one. */
export interface Guess {
  readonly lexeme: string
  readonly isStart: boolean
  /** How likely it is that this was meant, beside the other guesses. */
  readonly chance: number
}

export interface Sources {
  readonly source: WordSource
  /** It has at least the rows of `source`, and is quicker to ask. */
  readonly gate: WordSource
  /** Narrows a tsquery's text to about one in `THINNING` of its rows. */
  readonly thinned?: (query: Fragment) => Fragment
}

/** Most guesses do not exist, so so many are asked for at once. More would slow the bundles that do. */
const BUNDLE = 16
/** Without an index, the rows with any guess are read first, up to this many. */
const ROWS_READ = 200
/** A scan tests each row for every distinct start of the guesses, so a large one tries the likeliest. */
const SCAN = { large: 5000, starts: 64, letters: 3 }

const queryOf = (guess: Guess): string => (guess.isStart ? startOf : lexeme)(guess.lexeme)

/** A tsquery for any of the guesses, in which a row that lacks a start is spared the guesses under it. */
function anyGuess(guesses: readonly Guess[], mostStarts: number): string {
  const byStart = new Map<string, Guess[]>()
  for (const guess of guesses.toSorted((a, b) => b.chance - a.chance)) {
    const start = Array.from(guess.lexeme).slice(0, SCAN.letters).join('')
    const group = byStart.get(start)
    if (group) group.push(guess)
    else if (byStart.size < mostStarts) byStart.set(start, [guess])
  }
  return anyOf(
    Array.from(byStart, ([start, group]) =>
      allOf([group.length > 1 ? startOf(start) : '', anyOf(group.map(queryOf))]),
    ),
  )
}

/** The guesses that some row has, each with its rows up to `cap`. */
export async function findExisting<Tried extends Guess>(
  counter: DocumentCounter,
  { source, gate, thinned }: Sources,
  guesses: readonly Tried[],
  cap: number,
): Promise<(Tried & { rows: number })[]> {
  if (guesses.length === 0) return []
  const { isIndexed, rows } = counter.estimates
  // Neighbours in the alphabet are neighbours in the index.
  const sorted = guesses.toSorted((a, b) => (a.lexeme < b.lexeme ? -1 : 1))
  const queries = sorted.map(queryOf)
  const bundles = Array.from({ length: Math.ceil(queries.length / BUNDLE) }, (_, at) =>
    queries.slice(at * BUNDLE, (at + 1) * BUNDLE).join('|'),
  )

  function counted(anywhere: WordSource, inScope: WordSource, thin?: Sources['thinned']): Fragment {
    const reaches = (query: Fragment, least: number): Fragment =>
      sql`${cappedCount(anywhere.rows(sql`(${query})::tsquery`), least)} = ${least}`
    const exists = (query: Fragment): Fragment =>
      thin ? sql.any(reaches(thin(query), 1), reaches(query, 1)) : reaches(query, 1)
    const each = sql`qbe_query`
    const shortcut =
      anywhere !== inScope
        ? sql`NOT (${exists(each)}) THEN 0`
        : sql`${thin ? reaches(thin(each), Math.ceil(cap / THINNING)) : sql`FALSE`} THEN ${cap}`
    return sql`
      SELECT (qbe_bundle_at - 1)::int * ${BUNDLE} + qbe_at::int - 1 AS at,
        CASE WHEN ${shortcut} ELSE ${cappedCount(inScope.rows(sql`qbe_query::tsquery`), cap)} END AS rows
      FROM ${plannedAlone(sql`
        SELECT * FROM unnest(${bundles}::text[]) WITH ORDINALITY AS qbe_bundles (qbe_bundle, qbe_bundle_at)
        WHERE ${exists(sql`qbe_bundle`)}`)} AS qbe_found,
        string_to_table(qbe_bundle, '|') WITH ORDINALITY AS qbe_guesses (qbe_query, qbe_at)`
  }
  function byScan(): Fragment {
    const wanted = assumedRare(
      tsquery(anyGuess(guesses, rows > SCAN.large ? SCAN.starts : Infinity)),
    )
    const read = rowsRead(sql`qbe_read`)
    return sql`
      WITH qbe_read AS MATERIALIZED (SELECT ts_delete(${source.vector}, '') AS qbe_vector ${source.rows(wanted)} LIMIT ${Math.max(ROWS_READ, cap)})
      ${counted(read, read)}`
  }

  const found = await counter.request.query<{ at: number; rows: number }>(
    isIndexed ? counted(gate, source, thinned) : byScan(),
  )
  return found.flatMap(({ at, rows }) => (rows > 0 ? { ...(sorted[at] as Tried), rows } : []))
}

export const anyOfGuesses = (guesses: readonly Guess[]): string => anyGuess(guesses, Infinity)
