import type { HelperContext, RankRequest, SearchedText, TextQuery } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { assumedRare, plannedAlone } from '../../planner/steering.ts'
import type { TermEstimates } from '../interpretation.ts'
import { scopeScan } from './scope-scan.ts'
import type { Shortlist } from './shortlist.ts'
import { cappedCount, inScope, rowsInScope, wholeIndex, type WordSource } from './word-source.ts'

/** In a scope of up to this many rows, counting a word takes a few milliseconds, so statistics have no say. */
export const SMALL_SCOPE = 20_000

/** The index lists every row of a common word before it gives one, so this many rows are tried first. */
const FIRST_ROWS = 400

/** Quicker ways to a count, which are tried first. */
export interface Hints {
  /** A tsquery that matches only rows which the count's own does, and costs less to look up. */
  readonly shortcut?: string
  /** The share of rows that is expected to match. */
  readonly share?: number
  /** Most likely no row anywhere matches. */
  readonly isUnlikely?: boolean
  /** The answer decides what is found, so the words of rows that are gone must not count. */
  readonly isDecisive?: boolean
}

interface Wanted extends Hints {
  /** The text of a tsquery for the row's own words, or a whole query. '' is every row. */
  readonly query: string | TextQuery
  readonly cap: number
}

/** Counts the documents in the caller's scope. Counts that are asked for together share a round trip. */
export class DocumentCounter {
  readonly request: RankRequest
  estimates: TermEstimates
  readonly #text: SearchedText
  readonly #shortlist: Shortlist | undefined
  readonly #known = new Map<string, { cap: number; count: Promise<number> }>()
  #batch: { wanted: Wanted[]; counts: Promise<number[]> } | undefined

  constructor(
    request: RankRequest,
    text: SearchedText,
    estimates: TermEstimates,
    shortlist?: Shortlist,
  ) {
    this.request = request
    this.estimates = shortlist ? { ...estimates, isIndexed: false } : estimates
    this.#text = text
    this.#shortlist = shortlist
  }

  get context(): HelperContext {
    return this.#shortlist?.context ?? this.request.context
  }

  /** The rows in scope, with their other columns. */
  get rows(): WordSource {
    return rowsInScope(this.request, this.#text, this.context)
  }

  /** The words in scope, by the quickest way. */
  get words(): WordSource {
    return this.estimates.isIndexed && !this.request.scope
      ? wholeIndex(this.request, this.#text)
      : this.rows
  }

  /** Call it before asking about lexemes that were not typed. */
  async expect(query: string): Promise<void> {
    if (query) await this.#shortlist?.add(query)
  }

  /** The document frequency of a query, which is exact up to its cap. */
  async count(query: Wanted['query'], cap: number, hints: Hints = {}): Promise<number> {
    const identity = JSON.stringify([query, hints.isDecisive])
    const known = this.#known.get(identity)
    if (known && known.cap >= cap) return Math.min(await known.count, cap)
    const { wanted, counts } = (this.#batch ??= this.#startBatch())
    const at = wanted.push({ ...hints, query, cap }) - 1
    const count = counts.then((all) => all[at] ?? 0)
    this.#known.set(identity, { cap, count })
    return count
  }

  #startBatch(): { wanted: Wanted[]; counts: Promise<number[]> } {
    const wanted: Wanted[] = []
    const counts = new Promise((resolve) => process.nextTick(resolve)).then(() => {
      this.#batch = undefined
      return this.estimates.isIndexed ? this.#byIndex(wanted) : this.#read(this.#inOneScan(wanted))
    })
    return { wanted, counts }
  }

  async #read(counts: Fragment): Promise<number[]> {
    return (await this.request.query<{ counts: number[] }>(counts))[0]?.counts ?? []
  }

  /** Tsqueries are rows of one statement for each source, so that hundreds are planned once. */
  async #byIndex(wanted: readonly Wanted[]): Promise<number[]> {
    const { request, context } = this
    const isTsquery = ({ query }: Wanted): boolean => typeof query === 'string' && query !== ''
    const needsRow = ({ isDecisive }: Wanted): boolean =>
      isDecisive === true && this.#text.wordsTable !== undefined
    const each = (group: readonly Wanted[]): Fragment => {
      const counts = group.map(({ query, cap }) =>
        cappedCount(
          inScope(
            request,
            typeof query === 'string' ? sql`TRUE` : this.#text.where(query, context, assumedRare),
          ),
          cap,
        ),
      )
      return sql`SELECT to_json(ARRAY[${sql.list(counts)}]) AS counts`
    }
    const groups: [Wanted[], (group: readonly Wanted[]) => Fragment][] = [
      [
        wanted.filter((one) => isTsquery(one) && !needsRow(one)),
        (group) => this.#lookUps(this.words, group),
      ],
      [
        wanted.filter((one) => isTsquery(one) && needsRow(one)),
        (group) => this.#lookUps(this.rows, group),
      ],
      [wanted.filter((one) => !isTsquery(one)), each],
    ]
    const found = new Map<Wanted, number>()
    await Promise.all(
      groups.map(async ([group, write]) => {
        const counts = group.length > 0 ? await this.#read(write(group)) : []
        group.forEach((one, at) => found.set(one, counts[at] ?? 0))
      }),
    )
    return wanted.map((one) => found.get(one) ?? 0)
  }

  /** The cheapest way is tried first, and the others run only if it falls short of the cap. */
  #lookUps(source: WordSource, wanted: readonly Wanted[]): Fragment {
    const [query, cap] = [sql`qbe_query`, sql`qbe_cap`]
    const triesFirstRows = ({ share = 0, cap }: Wanted): boolean => share * FIRST_ROWS >= 2 * cap
    const firstRows = sql`FROM (SELECT ${source.vector} AS qbe_vector ${source.rows()} LIMIT ${FIRST_ROWS}) AS qbe_tried WHERE qbe_vector @@ ${query}`
    const all = sql`
      unnest(${wanted.map((one) => one.query as string)}::tsquery[], ${wanted.map((one) => one.cap)}::int[],
        ${wanted.map(({ shortcut }) => shortcut ?? null)}::tsquery[], ${wanted.map(triesFirstRows)}::bool[],
        ${wanted.map(({ isUnlikely }) => isUnlikely ?? false)}::bool[])
        WITH ORDINALITY AS qbe_wanted (qbe_query, qbe_cap, qbe_shortcut, qbe_is_common, qbe_is_unlikely, qbe_at)`
    const mayScan =
      this.request.scope && this.#text.wordsTable && this.estimates.rows <= SMALL_SCOPE
    const scan = mayScan ? scopeScan(this.request, this.#text, all, SMALL_SCOPE) : undefined
    const cases: [isUsed: boolean, when: Fragment][] = [
      // Inside a scope, even a look-up that finds nothing may read the scope's own index.
      [
        this.request.scope !== undefined && wanted.some(({ isUnlikely }) => isUnlikely),
        sql`WHEN qbe_is_unlikely AND ${cappedCount(wholeIndex(this.request, this.#text).rows(query), 1)} = 0 THEN 0`,
      ],
      [
        wanted.some(triesFirstRows),
        sql`WHEN qbe_is_common AND ${cappedCount(firstRows, cap)} = ${cap} THEN ${cap}`,
      ],
      [
        wanted.some(({ shortcut }) => shortcut),
        sql`WHEN qbe_shortcut IS NOT NULL AND ${cappedCount(source.rows(sql`qbe_shortcut`), cap)} = ${cap} THEN ${cap}`,
      ],
    ]
    const tries = cases.flatMap(([isUsed, when]) => (isUsed ? when : []))
    if (scan) tries.unshift(scan.when)
    const counted = cappedCount(source.rows(query), cap)
    return sql`
      ${scan ? sql`WITH ${scan.queries}` : sql``}
      SELECT json_agg(${tries.length > 0 ? sql`CASE ${sql` `.join(tries)} ELSE ${counted} END` : counted} ORDER BY qbe_at) AS counts
      FROM ${all}`
  }

  #inOneScan(wanted: readonly Wanted[]): Fragment {
    const { request, context } = this
    const unpacked = { ...context, expression: sql`qbe_vector` }
    const test = ({ query }: Wanted): Fragment => {
      if (typeof query !== 'string') return this.#text.test(query, unpacked)
      return query ? sql`qbe_vector @@ ${query}::tsquery` : sql`TRUE`
    }
    const counts = wanted.map((one) => sql`least(count(*) FILTER (WHERE ${test(one)}), ${one.cap})`)
    // Deleting nothing unpacks the vector, once for all the tests.
    const rows = sql`SELECT ${request.columns}, ts_delete(${context.expression}, '') AS qbe_vector ${inScope(request, sql`TRUE`)}`
    return sql`SELECT to_json(ARRAY[${sql.list(counts)}]) AS counts FROM ${plannedAlone(rows)} AS ${request.alias}`
  }
}
