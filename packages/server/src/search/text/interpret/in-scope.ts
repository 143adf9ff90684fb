import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'

/** The rows in the caller's scope that meet a condition, and nothing else of the search. */
export function inScope({ settings, scoped }: Call, condition: Fragment): Fragment {
  return sql`FROM ${settings.table} WHERE ${scoped.scope ? sql.all(scoped.scope, condition) : condition}`
}
