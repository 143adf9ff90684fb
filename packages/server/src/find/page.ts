import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../call/call.ts'
import type { Position } from './cursor.ts'
import type { Segment } from './keyset.ts'
import { orderList } from './order.ts'

/**
 * The inner query finds the page and the outer one computes its columns. In one query, PostgreSQL
 * would compute the select list and the snippets for every match before it sorts.
 */
export function pageStatement(
  call: Call,
  segment: Segment,
  extras: readonly Fragment[],
  limit: number,
): Fragment {
  const { table, alias, key, options } = call.settings
  const terms = segment.columns.length - key.length
  const named = segment.columns.map((column, at) =>
    at < terms ? { ...column, expression: sql.raw(`qbe_sort_${at}`) } : column,
  )
  const inner = segment.columns
    .slice(0, terms)
    .map(({ expression }, at) => sql`${expression} AS ${sql.raw(`qbe_sort_${at}`)}`)
  const position = named.map(
    ({ expression }, at) => sql`${expression}::text AS ${sql.raw(`qbe_at_${at}`)}`,
  )
  const order = orderList(named)
  const where =
    segment.conditions.length > 0
      ? sql`${call.where()} AND ${sql.all(segment.conditions)}`
      : call.where()
  // OFFSET 0 keeps the planner from walking the order's index in the hope of early matches.
  const matches = call.plan.filters.some(isSelective)
    ? sql`(SELECT * FROM ${table} WHERE ${where} OFFSET 0) AS ${alias}`
    : sql`${table}
  WHERE ${where}`
  return sql`SELECT ${options.select},
  ${sql`,
  `.join([...position, ...extras])}
FROM (
  SELECT ${sql.list(sql`*`, ...inner)}
  FROM ${matches}
  ORDER BY ${order}
  LIMIT ${limit}
) AS ${alias}
ORDER BY ${order}`
}

function isSelective({ field: { definition }, kind, isRequired, isNegated }: Filter): boolean {
  const { selective = definition.costly ?? false } = definition
  return selective && isRequired && !isNegated && kind !== 'missing'
}

export function positionOf(row: Row, columns: number): Position {
  return Array.from({ length: columns }, (_, at) => row[`qbe_at_${at}`] as string | null)
}
