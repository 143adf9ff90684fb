import type { Field, HelperContext, SearchedText, TextQuery } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import { hidden, tsquery } from '../tsquery.ts'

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

/** What the planner expects of the rows in a caller's scope. */
export interface Outlook {
  readonly rows: number
  /** The rows that the search's other criteria leave. */
  readonly filtered: number
  /** The rows with each tsquery, where it is common enough to be in the statistics. */
  readonly common: ReadonlyMap<string, number>
  /** What it expects of any other word. */
  readonly uncommon: number
  /** A word is looked up in an index. If not, every question costs a scan, so they go together. */
  readonly isIndexed: boolean
}

interface PlanNode {
  readonly 'Plan Rows': number
  readonly 'Index Cond'?: string
  readonly Plans?: readonly PlanNode[]
}

/** No row has it, since words have no spaces. */
const UNHEARD_OF = "'qbe unheard'"

const usesTextIndex = (node: PlanNode): boolean =>
  (node['Index Cond']?.includes('qbe unheard') ?? false) || (node.Plans ?? []).some(usesTextIndex)

/** The rows in the caller's scope that meet a condition, and nothing else of the search. */
export function inScope({ settings, scoped }: Call, condition: Fragment): Fragment {
  return sql`FROM ${settings.table} WHERE ${scoped.scope ? sql.all(scoped.scope, condition) : condition}`
}

/** MATERIALIZED plans for all the rows, so it uses the index, but reads only those asked for. */
export function cappedCount(rows: Fragment, cap: number): Fragment {
  return sql`(WITH qbe_rows AS MATERIALIZED (SELECT ${rows})
    SELECT count(*)::float8 FROM (SELECT FROM qbe_rows LIMIT ${cap}) AS qbe_first)`
}

/** One EXPLAIN, which reads no row and needs no right beyond the search's own. */
export async function readOutlook(
  call: Call,
  field: Field,
  queries: readonly string[],
): Promise<Outlook> {
  const { expression } = call.plan.context(field)
  const distinct = [...new Set(queries)]
  const sources = [
    inScope(call, sql`TRUE`),
    sql`FROM ${call.settings.table} WHERE ${call.where({ except: field.about.name })}`,
    ...[UNHEARD_OF, ...distinct].map((query) =>
      inScope(call, sql`${expression} @@ ${tsquery(query)}`),
    ),
  ]
  const { 'QUERY PLAN': explained } = await call.one<{ 'QUERY PLAN': unknown }>(
    sql`EXPLAIN (FORMAT JSON) SELECT ${sql.list(sources.map((rows) => sql`ARRAY(SELECT 1 ${rows})`))}`,
  )
  const [{ Plan: root }] = (typeof explained === 'string' ? JSON.parse(explained) : explained) as [
    { Plan: PlanNode },
  ]
  const [all, filtered, unheard, ...others] = root.Plans as [
    PlanNode,
    PlanNode,
    PlanNode,
    ...PlanNode[],
  ]
  const uncommon = unheard['Plan Rows']
  const common = new Map<string, number>()
  distinct.forEach((query, at) => {
    const rows = others[at]?.['Plan Rows'] ?? 0
    // A listed word is at least twice as common as an unlisted one is taken to be.
    if (rows >= 2 * uncommon * query.split('|').length) common.set(query, rows)
  })
  return {
    rows: all['Plan Rows'],
    filtered: filtered['Plan Rows'],
    common,
    uncommon,
    isIndexed: usesTextIndex(unheard),
  }
}

/** Counts rows in the caller's scope. */
export class Survey {
  readonly call: Call
  readonly outlook: Outlook
  readonly context: HelperContext

  constructor(call: Call, field: Field, outlook: Outlook) {
    this.call = call
    this.outlook = outlook
    this.context = call.plan.context(field)
  }

  /** Each count is exact up to its cap. */
  async count(probes: readonly (readonly [probe: Probe, cap: number])[]): Promise<number[]> {
    if (probes.length === 0) return []
    const { call, context } = this
    const statement = this.outlook.isIndexed
      ? sql`SELECT to_json(ARRAY[${sql.list(
          probes.map(([probe, cap]) => cappedCount(inScope(call, probe(context, hidden)), cap)),
        )}])::text AS counts`
      : this.#inOneScan(probes)
    return JSON.parse((await call.one<{ counts: string }>(statement)).counts) as number[]
  }

  #inOneScan(probes: Parameters<Survey['count']>[0]): Fragment {
    const { call, context } = this
    const unpacked = { ...context, expression: sql`qbe_vector` }
    const counts = probes.map(
      ([probe, cap]) =>
        sql`least(count(*) FILTER (WHERE ${probe(unpacked, (query) => query)}), ${cap})`,
    )
    return sql`
      SELECT to_json(ARRAY[${sql.list(counts)}])::text AS counts
      FROM (SELECT *, ${context.expression} || '' AS qbe_vector ${inScope(call, sql`TRUE`)} OFFSET 0)
        AS ${call.settings.alias}`
  }
}
