import type { Field } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import { nodesOf, planEach, type PlanNode } from '../../call/query-plan.ts'
import type { Outlook } from '../reading.ts'
import { tsquery } from '../tsquery.ts'
import { withinScope } from './in-scope.ts'

/** No row has it, since words have no spaces. */
const UNHEARD_OF = "'qbe unheard'"

const testsIt = (node: PlanNode, how: 'Index Cond' | 'Filter'): boolean =>
  nodesOf(node).some((each) => each[how]?.includes(UNHEARD_OF))

/** One EXPLAIN, which reads no row and needs no right beyond the search's own. */
export async function readOutlook(
  call: Call,
  field: Field,
  queries: readonly string[],
): Promise<Outlook> {
  const { expression } = call.plan.context(field)
  const distinct = [...new Set(queries)]
  const [all, filtered, unheard, ...others] = (await planEach(call, [
    withinScope(call, sql`TRUE`),
    call.where({ except: field.about.name }),
    ...[UNHEARD_OF, ...distinct].map((query) =>
      withinScope(call, sql`${expression} @@ ${tsquery(query)}`),
    ),
  ])) as [PlanNode, PlanNode, PlanNode, ...PlanNode[]]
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
