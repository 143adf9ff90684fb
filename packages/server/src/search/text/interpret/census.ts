import type { Field, HelperContext, SearchedText, TextQuery } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { Outlook } from '../reading.ts'
import { hidden, tsquery } from '../tsquery.ts'
import { inScope } from './in-scope.ts'
import type { Shortlist } from './shortlist.ts'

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

/** MATERIALIZED plans for all the rows, so it uses the index, but reads only those asked for. */
export function cappedCount(rows: Fragment, cap: number): Fragment {
  return sql`(WITH qbe_rows AS MATERIALIZED (SELECT ${rows})
    SELECT count(*)::float8 FROM (SELECT FROM qbe_rows LIMIT ${cap}) AS qbe_first)`
}

/** A count that is exact up to its cap. */
export type Question = readonly [probe: Probe, cap: number, shortcut?: Shortcut]

/** Tsqueries that match only rows which pass the probe, and cost far less to look up. */
export interface Shortcut {
  readonly queries: readonly string[]
  /** The share of rows expected to pass the probe. */
  readonly share: number
}

/** In a scope of up to this many rows, everything is counted, and statistics have no say. */
export const SMALL_SCOPE = 20_000

/** The index lists every row of a common word before it gives one, so a few rows are tried first. */
const GLANCE = 400

/** Counts rows in the caller's scope. */
export class Census {
  readonly call: Call
  readonly outlook: Outlook
  readonly #field: Field
  readonly #shortlist: Shortlist | undefined

  constructor(call: Call, field: Field, outlook: Outlook, shortlist?: Shortlist) {
    this.call = call
    this.outlook = shortlist ? { ...outlook, isIndexed: false } : outlook
    this.#field = field
    this.#shortlist = shortlist
  }

  get context(): HelperContext {
    return this.#shortlist?.context ?? this.call.plan.context(this.#field)
  }

  /** Call it before asking about lexemes that were not typed. */
  async expect(query: string): Promise<void> {
    await this.#shortlist?.add(query)
  }

  async count(questions: readonly Question[]): Promise<number[]> {
    if (questions.length === 0) return []
    const statement = this.outlook.isIndexed
      ? sql`SELECT to_json(ARRAY[${sql.list(questions.map((each) => this.#byIndex(each)))}]) AS counts`
      : this.#inOneScan(questions)
    return (await this.call.one<{ counts: number[] }>(statement)).counts
  }

  /** The cheapest way is tried first, and the others run only if it falls short of the cap. */
  #byIndex([probe, cap, shortcut]: Question): Fragment {
    const { call, context } = this
    const counted = (wanted: Probe): Fragment =>
      cappedCount(inScope(call, wanted(context, hidden)), cap)
    if (!shortcut) return counted(probe)
    const tries = shortcut.queries.map((query) => counted(matching(query)))
    if (shortcut.share * GLANCE >= 2 * cap) {
      const first = sql`(SELECT * ${inScope(call, sql`TRUE`)} LIMIT ${GLANCE}) AS ${call.settings.alias}`
      tries.unshift(cappedCount(sql`FROM ${first} WHERE ${probe(context, (query) => query)}`, cap))
    }
    const cases = tries.map((count) => sql`WHEN ${count} = ${cap} THEN ${cap}`)
    return sql`CASE ${sql` `.join(cases)} ELSE ${counted(probe)} END`
  }

  #inOneScan(probes: readonly Question[]): Fragment {
    const { call, context } = this
    const unpacked = { ...context, expression: sql`qbe_vector` }
    const counts = probes.map(
      ([probe, cap]) =>
        sql`least(count(*) FILTER (WHERE ${probe(unpacked, (query) => query)}), ${cap})`,
    )
    return sql`
      SELECT to_json(ARRAY[${sql.list(counts)}]) AS counts
      FROM (SELECT *, ts_delete(${context.expression}, '') AS qbe_vector ${inScope(call, sql`TRUE`)} OFFSET 0)
        AS ${call.settings.alias}`
  }
}
