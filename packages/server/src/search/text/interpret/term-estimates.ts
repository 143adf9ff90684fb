import { sql } from '@qbe-kit/sql'
import { nodesOf, planEach, type PlanNode } from '../../planner/explain.ts'
import type { TermEstimates } from '../interpretation.ts'
import { tsquery } from '../tsquery.ts'
import type { RankRequest } from '@qbe-kit/core'
import { withinScope } from './in-scope.ts'

/** No row has it, since words have no spaces. */
const UNHEARD_OF = "'qbe unheard'"

const testsIt = (node: PlanNode, how: 'Index Cond' | 'Filter'): boolean =>
  nodesOf(node).some((each) => each[how]?.includes(UNHEARD_OF))

/** One EXPLAIN, which reads no row and needs no right beyond the search's own. */
export async function readTermEstimates(
  request: RankRequest,

  queries: readonly string[],
): Promise<TermEstimates> {
  const { expression } = request.context
  const distinct = [...new Set(queries)]
  const [all, filtered, unheard, ...others] = (await planEach(request, [
    withinScope(request, sql`TRUE`),
    request.others,
    ...[UNHEARD_OF, ...distinct].map((query) =>
      withinScope(request, sql`${expression} @@ ${tsquery(query)}`),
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
