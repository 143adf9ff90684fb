import { sql, type Fragment } from '@qbe-kit/sql'
import { tableIdentifier } from '../registry/table.ts'
import type { HelperContext, Reference } from './definition.ts'

/** Every subquery shows only `qbe_` names, so that this row's column means this row's. */
export function pathTo(
  name: string,
  target: Omit<Reference, 'rows' | 'reaches'>,
  sortKey: (text: Fragment) => Fragment,
): Reference {
  const { table, key, text, through } = target
  const rows: Reference['rows'] = (context) => {
    const scope = context.scopeOf?.(name)
    const where = scope ? sql` WHERE (${scope})` : sql``
    return sql`SELECT ${key} AS qbe_key, ${text} AS qbe_text FROM ${tableIdentifier(table)}${where}`
  }
  const reaches: Reference['reaches'] = (test, context) => {
    // IS TRUE keeps the scope a filter, so the planner's estimate rests on the key alone.
    const passes = (found: Fragment): Fragment =>
      context.scopeOf?.(name)
        ? sql`${test(found)} AND (${found} IN (SELECT qbe_key FROM (${rows(context)}) AS qbe_other WHERE ${test(sql`qbe_key`)})) IS TRUE`
        : test(found)
    if (!through) return passes(context.expression)
    return sql`EXISTS (SELECT FROM (${through.links}) AS qbe_links WHERE qbe_from = ${context.expression} AND ${passes(sql`qbe_to`)})`
  }
  const sorted: Reference['sorted'] = (context) =>
    sql`SELECT ${through ? sql`qbe_from` : sql`qbe_key`} AS qbe_own, ${sortKey(sql`qbe_text`)} AS qbe_sorted FROM ${others({ rows, through }, context)}`
  return { ...target, rows, reaches, sorted: target.many ? undefined : sorted }
}

/** A FROM list of the other rows, each with its links if there is a table between. */
function others(
  { rows, through }: Pick<Reference, 'rows' | 'through'>,
  context: HelperContext,
): Fragment {
  const inScope = sql`(${rows(context)}) AS qbe_other`
  return through
    ? sql`(${through.links}) AS qbe_links JOIN ${inScope} ON qbe_key = qbe_to`
    : inScope
}

/** FROM and WHERE for the other rows that one row reaches. */
export function reached(path: Reference, context: HelperContext): Fragment {
  const own = path.through ? sql`qbe_from` : sql`qbe_key`
  return sql`FROM ${others(path, context)} WHERE ${own} = ${context.expression}`
}
