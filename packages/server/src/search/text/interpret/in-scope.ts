import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'

/** A condition inside the caller's scope, with nothing else of the search. */
export const withinScope = ({ scoped }: Call, condition: Fragment): Fragment =>
  scoped.scope ? sql.all(scoped.scope, condition) : condition

export const inScope = (call: Call, condition: Fragment): Fragment =>
  sql`FROM ${call.settings.table} WHERE ${withinScope(call, condition)}`
