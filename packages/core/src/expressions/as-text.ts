import { sql, type Fragment } from '@qbe-kit/sql'
import type { Resolved } from './resolve.ts'

/** A column of any type as text. On text the cast is nothing, so indexes made without it still serve. */
export const asText = (kind: Resolved['kind'], value: Fragment): Fragment =>
  kind === 'json' ? value : sql`${value}::text`

/** Text in the database's own collation, which can always be searched within. */
export const plainText = (value: Fragment): Fragment => sql`(${value}::text COLLATE "default")`

/**
 * A nondeterministic collation cannot search within text, while an index serves only a condition in
 * its column's own collation. Only such a collation ignores a control character, and the planner
 * settles that test before it looks for an index.
 */
export function inAnyCollation(text: Fragment, condition: (text: Fragment) => Fragment): Fragment {
  return sql`CASE WHEN coalesce(chr(1), ${text}) = '' THEN ${condition(plainText(text))} ELSE ${condition(text)} END`
}
