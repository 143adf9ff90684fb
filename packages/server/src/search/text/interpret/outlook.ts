import type { Field } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { Outlook } from '../reading.ts'
import { tsquery } from '../tsquery.ts'
import { inScope } from './in-scope.ts'

interface PlanNode {
  readonly 'Plan Rows': number
  readonly 'Index Cond'?: string
  readonly Filter?: string
  readonly Plans?: readonly PlanNode[]
}

/** No row has it, since words have no spaces. */
const UNHEARD_OF = "'qbe unheard'"

const testsIt = (node: PlanNode, how: 'Index Cond' | 'Filter'): boolean =>
  (node[how]?.includes(UNHEARD_OF) ?? false) ||
  (node.Plans ?? []).some((inner) => testsIt(inner, how))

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
    // A test that is in neither place has gone to a foreign server.
    isIndexed: testsIt(unheard, 'Index Cond') || !testsIt(unheard, 'Filter'),
  }
}
