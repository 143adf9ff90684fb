import { sql, type Fragment } from '@qbe-kit/sql'
import type { ServerSettings } from '../call/call.ts'

// PostgreSQL has no hints. These five forms mean the same as the plain SQL, and change only its plan.

/** Tests the condition on each row that is read, and keeps it off its index. */
export const withoutIndex = (condition: Fragment): Fragment => sql`(${condition}) IS TRUE`

/**
 * A subquery that is planned by itself. The outer order and conditions stay out of it, and each of
 * its columns is computed once for a row, however often it is named.
 */
export const plannedAlone = (select: Fragment): Fragment => sql`(${select} OFFSET 0)`

/**
 * The first rows of a query that is planned for all its rows. With a plain LIMIT, the planner would
 * scan the table in the hope of early matches. Only the rows that are asked for are read.
 */
export const firstRowsByIndex = (
  select: Fragment,
  limit: number | Fragment,
  order: Fragment = sql``,
): Fragment =>
  sql`(WITH qbe_all AS MATERIALIZED (${select}) SELECT * FROM qbe_all ${order} LIMIT ${limit})`

/** The planner cannot see a value in a subquery, so it takes it for rare and uses the index. */
export const assumedRare = (value: Fragment): Fragment => sql`(SELECT ${value})`

/** Takes any index before a scan of the table. */
export const NO_TABLE_SCAN: ServerSettings = { enable_seqscan: 'off' }
