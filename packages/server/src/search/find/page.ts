import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { FoundRow } from '../call/rows.ts'
import { broadFilters, hiding, narrows } from '../counting/steer.ts'
import type { Position } from './cursor.ts'
import { frameOf } from './frame.ts'
import type { Segment } from './keyset.ts'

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
  const { alias, options } = call.settings
  const { inner, position, order } =
    segment.frame ?? frameOf(call.settings, segment.columns, segment.join !== undefined)
  const columns = extras.length > 0 ? NEXT_COLUMN.join(position, ...extras) : position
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
  { conditions, columns, join }: Segment,
  lead: string | undefined,
  broad: readonly string[],
): Fragment {
  const { table, alias } = call.settings
  // A filter on what is sorted tells the order's index where to start.
  const isSorted = (broad: string): boolean => {
    const expression = call.settings.qbe.fields.get(broad)?.context.expression.query().text ?? ''
    return columns[0]?.expression.query().text.includes(expression) ?? false
  }
  const steered =
    lead === undefined
      ? hiding(
          call,
          broad.filter((one) => !isSorted(one)),
        )
      : sql`${call.where({ only: lead })} AND (${call.where({ except: lead })}) IS TRUE`
  const joined = (rows: Fragment): Fragment => (join ? sql`${rows} ${join}` : rows)
  if (!call.plan.filters.some(canLead)) {
    return sql`${joined(table)}
  WHERE ${conditions.length > 0 ? sql`${steered} AND ${sql.all(conditions)}` : steered}`
  }
  // OFFSET 0 keeps the planner from walking the order's index in the hope of early matches.
  return sql`${joined(sql`(SELECT * FROM ${table} WHERE ${steered} OFFSET 0) AS ${alias}`)}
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

export function positionOf(row: FoundRow, columns: number): Position {
  const position: (string | null)[] = []
  for (let at = 0; at < columns; at++) position.push(row.cell(`qbe_at_${at}`) as string | null)
  return position
}
