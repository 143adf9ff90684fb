import type { Field, Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../call/call.ts'
import { broadFilters, whereUnindexed, narrows } from '../planner/broad-filters.ts'
import type { Position } from './cursor.ts'
import type { Segment } from './keyset.ts'
import { withoutIndex, plannedAlone } from '../planner/steering.ts'
import { orderList, effectiveOrder } from './order.ts'

const NEXT_COLUMN = sql.raw(',\n  ')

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
  const { alias, options, key } = call.settings
  // The inner query names what it sorts by, so that the outer one need not compute it again.
  const terms = segment.columns.slice(0, -key.length)
  const nameOf = (at: number): Fragment => sql.raw(`qbe_sort_${at}`)
  const inner = sql.list([
    call.columns,
    ...terms.map(({ expression }, at) => sql`${expression} AS ${nameOf(at)}`),
  ])
  const named = segment.columns.map((column, at) =>
    at < terms.length ? { ...column, expression: nameOf(at) } : column,
  )
  const position = named.map(
    ({ expression }, at) => sql`${expression}::text AS ${sql.raw(`qbe_at_${at}`)}`,
  )
  const columns = NEXT_COLUMN.join([...position, ...extras])
  const order = orderList(named)
  const rows = segment.offset ? sql`${limit} OFFSET ${segment.offset}` : limit
  const lead = leadOf(call)
  const mayHide = !segment.matches && lead === undefined && call.plan.filters.length > 1
  const broad = mayHide ? await broadFilters(call) : []
  return sql`SELECT ${options.select},
  ${columns}
FROM (
  SELECT ${inner}
  FROM ${tierOf(call, segment) ?? matchesOf(call, segment, lead, broad)}
  ORDER BY ${order}
  LIMIT ${rows}
) AS ${alias}
ORDER BY ${order}`
}

/** A FROM list and its conditions, steered to the rare filter's index. */
function matchesOf(
  call: Call,
  { conditions, join }: Segment,
  lead: string | undefined,
  broad: readonly string[],
): Fragment {
  const { table, alias } = call.settings
  // A filter on what is sorted tells the order's index where to start.
  const [sorted] = effectiveOrder(call.settings, call.plan)
  const steered =
    lead === undefined
      ? whereUnindexed(
          call,
          broad.filter((one) => !sorted || !sharesValue(call, one, sorted.field)),
        )
      : sql`${call.where({ only: lead })} AND ${withoutIndex(call.where({ except: lead }))}`
  const joined = (rows: Fragment): Fragment => (join ? sql`${rows} ${join}` : rows)
  if (!call.plan.filters.some(canLead)) {
    return sql`${joined(table)}
  WHERE ${conditions.length > 0 ? sql`${steered} AND ${sql.all(conditions)}` : steered}`
  }
  // Or else the planner would walk the order's index in the hope of early matches.
  const matches = plannedAlone(sql`SELECT ${call.columns} FROM ${table} WHERE ${steered}`)
  return sql`${joined(sql`${matches} AS ${alias}`)}
  WHERE ${sql.all(conditions)}`
}

/** The helper that is declared to be the rare one, if the search narrows by it. */
const leadOf = ({ plan }: Call): string | undefined =>
  plan.filters.find((filter) => filter.field.definition.selective && narrows(filter))?.name

function canLead(filter: Filter): boolean {
  const { costly = false, selective = costly } = filter.field.definition
  return selective && narrows(filter)
}

/** A tier of a ranking brings its own steering. */
function tierOf({ settings }: Call, { matches, conditions }: Segment): Fragment | undefined {
  return matches && sql`${settings.table} WHERE ${sql.all(matches, ...conditions)}`
}

/** Several helpers may be declared on one column. */
function sharesValue({ settings }: Call, name: string, { context }: Field): boolean {
  return settings.qbe.fields.get(name)?.context.expression.inline() === context.expression.inline()
}

export function positionOf(row: Row, columns: number): Position {
  return Array.from({ length: columns }, (_, at) => row[`qbe_at_${at}`] as string | null)
}
