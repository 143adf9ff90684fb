import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../call/call.ts'
import { broadFilters, hiding, narrows } from '../counting/steer.ts'
import type { Position } from './cursor.ts'
import type { Segment } from './keyset.ts'
import { orderList } from './order.ts'

/**
 * The inner query finds the page and the outer one computes its columns. In one query, PostgreSQL
 * would compute the select list and the snippets for every match before it sorts.
 */
export async function pageStatement(
  call: Call,
  segment: Segment,
  extras: readonly Fragment[],
  limit: number,
): Promise<Fragment> {
  const { alias, key, options } = call.settings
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
  return sql`SELECT ${options.select},
  ${sql`,
  `.join([...position, ...extras])}
FROM (
  SELECT ${sql.list(segment.join ? sql`${alias}.*` : sql`*`, ...inner)}
  FROM ${tierOf(call, segment) ?? (await matchesOf(call, segment))}
  ORDER BY ${order}
  LIMIT ${limit}${segment.offset ? sql` OFFSET ${segment.offset}` : sql``}
) AS ${alias}
ORDER BY ${order}`
}

/** A FROM list and its conditions, steered to the rare filter's index. */
async function matchesOf(call: Call, { conditions, columns, join }: Segment): Promise<Fragment> {
  const { table, alias } = call.settings
  const joined = join ? sql` ${join}` : sql``
  const leads = call.plan.filters.filter(canLead)
  const name = leads.find(({ field }) => field.definition.selective)?.name
  // A filter on what is sorted tells the order's index where to start.
  const isSorted = (broad: string): boolean => {
    const expression = call.settings.qbe.fields.get(broad)?.context.expression.query().text ?? ''
    return columns[0]?.expression.query().text.includes(expression) ?? false
  }
  const broad = name === undefined && call.plan.filters.length > 1 ? await broadFilters(call) : []
  const steered =
    name === undefined
      ? hiding(
          call,
          broad.filter((one) => !isSorted(one)),
        )
      : sql`${call.where({ only: name })} AND (${call.where({ except: name })}) IS TRUE`
  if (leads.length === 0) {
    return sql`${table}${joined}
  WHERE ${conditions.length > 0 ? sql`${steered} AND ${sql.all(conditions)}` : steered}`
  }
  // OFFSET 0 keeps the planner from walking the order's index in the hope of early matches.
  return sql`(SELECT * FROM ${table} WHERE ${steered} OFFSET 0) AS ${alias}${joined}
  WHERE ${sql.all(conditions)}`
}

function canLead(filter: Filter): boolean {
  const { costly = false, selective = costly } = filter.field.definition
  return selective && narrows(filter)
}

/** A tier of a ranking brings its own steering. */
function tierOf({ settings }: Call, { matches, conditions }: Segment): Fragment | undefined {
  return matches && sql`${settings.table} WHERE ${sql.all(matches, ...conditions)}`
}

export function positionOf(row: Row, columns: number): Position {
  const position: (string | null)[] = []
  for (let at = 0; at < columns; at++) position.push(row[`qbe_at_${at}`] as string | null)
  return position
}
