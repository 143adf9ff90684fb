import type { Field, Plan } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { counted, topOf, type Wanted } from './groups.ts'
import type { Tally } from './tally.ts'

type Reference = NonNullable<Field['definition']['reference']>

/** Each key that the rows reach across a link table, which may hold a pair twice. */
function acrossLinks(rows: Fragment, links: Fragment, isSample: boolean): Fragment {
  // In order, one look-up finds its part of the index still in the processor's cache.
  const values = sql`(SELECT * FROM ${counted(rows)} AS qbe_counted ORDER BY qbe_value)`
  // For a sample the planner would read the whole link table.
  const linked = isSample
    ? sql`SELECT qbe_count, unnest(ARRAY(
          SELECT DISTINCT qbe_to FROM (${links}) AS qbe_links WHERE qbe_from = qbe_value
        )) AS qbe_to
        FROM ${values} AS qbe_own`
    : sql`SELECT DISTINCT qbe_value, qbe_count, qbe_to
        FROM ${values} AS qbe_own JOIN (${links}) AS qbe_links ON qbe_from = qbe_value`
  return sql`(
    SELECT qbe_to AS qbe_value, sum(qbe_count) AS qbe_count FROM (${linked}) AS qbe_linked GROUP BY 1
  )`
}

/**
 * Counts the rows by the key that they reach. Keys are counted first and named afterwards, which is
 * also what leaves out those that are out of scope. Chosen keys are named even if no row has them.
 */
export function referenceTally(
  plan: Plan,
  field: Field,
  { limit, test }: Wanted,
  chosen: readonly unknown[] = [],
): Tally {
  const { rows: named, through } = field.definition.reference as Reference
  const context = plan.context(field)
  const others = sql`(${named(context)}) AS qbe_other`
  const { type = 'text' } = field.definition
  const keys = type === 'text' ? sql`${chosen}` : sql`${chosen}::${sql.typeName(type)}[]`
  const isChosen = chosen.length > 0 ? sql`qbe_key = ANY(${keys})` : sql`FALSE`
  const group = sql`SELECT qbe_key AS qbe_value, coalesce(qbe_count, 0) AS qbe_count,
    qbe_text::text AS qbe_label, ${isChosen} AS qbe_chosen`
  // Unless a name can rule a key out, only the first keys need theirs.
  const candidates =
    test || context.scopeOf?.(field.about.name)
      ? sql`qbe_counts`
      : sql`(SELECT * FROM qbe_counts ORDER BY qbe_count DESC FETCH FIRST (${limit}) ROWS WITH TIES) AS qbe_first`
  const found = sql`${group} FROM ${candidates} JOIN ${others} ON qbe_key = qbe_value
    WHERE (${test?.(sql`qbe_text::text`) ?? sql`TRUE`}) AND NOT ${isChosen}`
  const picked =
    chosen.length > 0
      ? sql`UNION ALL ${group} FROM ${others} LEFT JOIN qbe_counts ON qbe_key = qbe_value WHERE ${isChosen}`
      : sql``
  return {
    value: context.expression,
    summarize(rows, isSample) {
      const counts = through ? acrossLinks(rows, through.links, isSample) : counted(rows)
      return topOf(sql`(WITH qbe_counts AS ${counts} ${found} ${picked})`, limit)
    },
  }
}
