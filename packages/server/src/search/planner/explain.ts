import type { RankRequest } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'

/** One node of `EXPLAIN (FORMAT JSON)`, as far as it is read here. */
export interface PlanNode {
  readonly 'Node Type': string
  readonly 'Plan Rows': number
  readonly 'Index Name'?: string
  readonly 'Index Cond'?: string
  readonly Filter?: string
  readonly Alias?: string
  readonly Plans?: readonly PlanNode[]
}

/** The one row of `EXPLAIN (FORMAT JSON)`. */
export interface ExplainRow {
  readonly 'QUERY PLAN': readonly [{ readonly Plan: PlanNode }]
}

export const nodesOf = (node: PlanNode): PlanNode[] => [
  node,
  ...(node.Plans ?? []).flatMap(nodesOf),
]

/** Plans each FROM and WHERE. It is one statement, and reads no row. */
export async function planRows(
  { query }: Pick<RankRequest, 'query'>,
  sources: readonly Fragment[],
): Promise<readonly PlanNode[]> {
  const selects = sources.map((rows) => sql`ARRAY(SELECT 1 ${rows})`)
  const [row] = await query<ExplainRow>(sql`EXPLAIN (FORMAT JSON) SELECT ${sql.list(selects)}`)
  return row?.['QUERY PLAN'][0].Plan.Plans ?? []
}
