import type { RankRequest } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'

/** A condition inside the caller's scope, with nothing else of the search. */
export const withinScope = ({ scope }: RankRequest, condition: Fragment): Fragment =>
  scope ? sql.all(scope, condition) : condition

export const inScope = (request: RankRequest, condition: Fragment): Fragment =>
  sql`FROM ${request.table} WHERE ${withinScope(request, condition)}`
