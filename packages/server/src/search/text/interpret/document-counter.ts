import type { HelperContext, RankRequest, SearchedText, TextQuery } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { TermEstimates } from '../interpretation.ts'
import { tsquery } from '../tsquery.ts'
import type { Shortlist } from './shortlist.ts'
import { firstRowsByIndex, assumedRare, plannedAlone } from '../../planner/steering.ts'
import { inScope } from './in-scope.ts'

/** A condition on a row, given where its vector is and how to wrap each tsquery. */
export type Probe = (context: HelperContext, planned: (query: Fragment) => Fragment) => Fragment

export const matching =
  (query: string): Probe =>
  ({ expression }, planned) =>
    sql`${expression} @@ ${planned(tsquery(query))}`

export const NOTHING: Probe = () => sql`FALSE`
export const EVERYTHING: Probe = () => sql`TRUE`

export const finding =
  (text: SearchedText, query: TextQuery): Probe =>
  (context, planned) =>
    text.where(query, context, planned)

export const cappedCount = (rows: Fragment, cap: number): Fragment =>
  sql`(SELECT count(*)::float8 FROM ${firstRowsByIndex(sql`SELECT ${rows}`, cap)} AS qbe_first)`

/** A count that is exact up to its cap. */
export type CappedCount = readonly [probe: Probe, cap: number, shortcut?: Shortcut]

/** Tsqueries that match only rows which pass the probe, and cost far less to look up. */
export interface Shortcut {
  readonly queries: readonly string[]
  /** The share of rows expected to pass the probe. */
  readonly share: number
}

/** In a scope of up to this many rows, everything is counted, and statistics have no say. */
export const SMALL_SCOPE = 20_000

/** The index lists every row of a common word before it gives one, so a few rows are tried first. */
const FIRST_ROWS = 400

/** Counts rows in the caller's scope. */
export class DocumentCounter {
  readonly request: RankRequest
  readonly estimates: TermEstimates

  readonly #shortlist: Shortlist | undefined

  constructor(request: RankRequest, estimates: TermEstimates, shortlist?: Shortlist) {
    this.request = request
    this.estimates = shortlist ? { ...estimates, isIndexed: false } : estimates

    this.#shortlist = shortlist
  }

  get context(): HelperContext {
    return this.#shortlist?.context ?? this.request.context
  }

  /** Call it before asking about lexemes that were not typed. */
  async expect(query: string): Promise<void> {
    await this.#shortlist?.add(query)
  }

  async count(questions: readonly CappedCount[]): Promise<number[]> {
    if (questions.length === 0) return []
    const statement = this.estimates.isIndexed
      ? sql`SELECT to_json(ARRAY[${sql.list(questions.map((each) => this.#byIndex(each)))}]) AS counts`
      : this.#inOneScan(questions)
    return (await this.request.query<{ counts: number[] }>(statement))[0]?.counts ?? []
  }

  /** The cheapest way is tried first, and the others run only if it falls short of the cap. */
  #byIndex([probe, cap, shortcut]: CappedCount): Fragment {
    const { request, context } = this
    const counted = (wanted: Probe): Fragment =>
      cappedCount(inScope(request, wanted(context, assumedRare)), cap)
    if (!shortcut) return counted(probe)
    const tries = shortcut.queries.map((query) => counted(matching(query)))
    if (shortcut.share * FIRST_ROWS >= 2 * cap) {
      const first = sql`(SELECT ${request.columns} ${inScope(request, sql`TRUE`)} LIMIT ${FIRST_ROWS}) AS ${request.alias}`
      tries.unshift(cappedCount(sql`FROM ${first} WHERE ${probe(context, (query) => query)}`, cap))
    }
    const cases = tries.map((count) => sql`WHEN ${count} = ${cap} THEN ${cap}`)
    return sql`CASE ${sql` `.join(cases)} ELSE ${counted(probe)} END`
  }

  #inOneScan(probes: readonly CappedCount[]): Fragment {
    const { request, context } = this
    const unpacked = { ...context, expression: sql`qbe_vector` }
    const counts = probes.map(
      ([probe, cap]) =>
        sql`least(count(*) FILTER (WHERE ${probe(unpacked, (query) => query)}), ${cap})`,
    )
    return sql`
      SELECT to_json(ARRAY[${sql.list(counts)}]) AS counts
      FROM ${plannedAlone(sql`SELECT ${request.columns}, ts_delete(${context.expression}, '') AS qbe_vector ${inScope(request, sql`TRUE`)}`)}
        AS ${request.alias}`
  }
}
