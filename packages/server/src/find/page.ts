import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../call/call.ts'
import type { Position } from './cursor.ts'
import type { Segment } from './keyset.ts'
import { orderList } from './order.ts'

type Stretch = Segment & { offset?: number; join?: Fragment }

/**
 * The inner query finds the page and the outer one computes its columns. In one query, PostgreSQL
 * would compute the select list and the snippets for every match before it sorts.
 */
export function pageStatement(
  call: Call,
  segment: Stretch,
  extras: readonly Fragment[],
  limit: number,
): Fragment {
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
  FROM ${tierOf(call, segment) ?? matchesOf(call, segment)}
  ORDER BY ${order}
  LIMIT ${limit}${segment.offset ? sql` OFFSET ${segment.offset}` : sql``}
) AS ${alias}
ORDER BY ${order}`
}

/** A FROM list and its conditions, which steer the planner where a helper asks for that. */
function matchesOf({ settings, plan, where }: Call, { conditions, join }: Stretch): Fragment {
  const { table, alias } = settings
  const joined = join ? sql` ${join}` : sql``
  const leads = plan.filters.filter(canLead)
  if (leads.length === 0) {
    return sql`${table}${joined}
  WHERE ${conditions.length > 0 ? sql`${where()} AND ${sql.all(conditions)}` : where()}`
  }

  const name = leads.find(({ field }) => field.definition.selective)?.name
  // IS TRUE hides the other conditions from their indexes, whose bitmaps may be far larger.
  const steered =
    name === undefined
      ? where()
      : sql`${where({ only: name })} AND (${where({ except: name })}) IS TRUE`
  // OFFSET 0 keeps the planner from walking the order's index in the hope of early matches.
  return sql`(SELECT * FROM ${table} WHERE ${steered} OFFSET 0) AS ${alias}${joined}
  WHERE ${sql.all(conditions)}`
}

function canLead({ field: { definition }, kind, isRequired, isNegated }: Filter): boolean {
  const { selective = definition.costly ?? false } = definition
  return selective && isRequired && !isNegated && kind !== 'missing'
}

/** A tier of a ranking brings its own steering. */
function tierOf({ settings }: Call, { matches, conditions }: Segment): Fragment | undefined {
  return matches && sql`${settings.table} WHERE ${sql.all(matches, ...conditions)}`
}

export function positionOf(row: Row, columns: number): Position {
  return Array.from({ length: columns }, (_, at) => row[`qbe_at_${at}`] as string | null)
}
