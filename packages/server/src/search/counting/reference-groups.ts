import type { Field } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { acrossLinks } from './across-links.ts'
import { counted, topOf, type Wanted } from './groups.ts'
import type { Tally } from './tally.ts'

type Reference = NonNullable<Field['definition']['reference']>

/**
 * Counts the rows by the key that they reach. Keys are counted first and named afterwards, which is
 * also what leaves out those that are out of scope. Chosen keys are named even if no row has them.
 */
export function referenceTally(
  call: Call,
  field: Field,
  { limit, test }: Wanted,
  chosen: readonly unknown[] = [],
): Tally {
  const { rows: named, through } = field.definition.reference as Reference
  const context = call.plan.context(field)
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
    async summarize(rows, isSample) {
      const crossing = through && { own: context.expression, links: through.links }
      const counts = crossing ? await acrossLinks(call, crossing, rows, isSample) : counted(rows)
      return topOf(sql`(WITH qbe_counts AS ${counts} ${found} ${picked})`, limit)
    },
  }
}
