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
    function passes(found: Fragment): Fragment {
      if (!context.scopeOf?.(name)) return test(found)
      const inScope = sql`(${rows(context)}) AS qbe_other`
      const allowedKeys = sql`SELECT qbe_key FROM ${inScope} WHERE ${test(sql`qbe_key`)}`
      // IS TRUE keeps the scope a filter, so the planner's estimate rests on the key alone.
      return sql`${test(found)} AND (${found} IN (${allowedKeys})) IS TRUE`
    }
    if (!through) return passes(context.expression)
    const ownLinks = sql`(${through.links}) AS qbe_links WHERE qbe_from = ${context.expression}`
    return sql`EXISTS (SELECT FROM ${ownLinks} AND ${passes(sql`qbe_to`)})`
  }
  const sorted: Reference['sorted'] = (context) => {
    const columns = sql`${ownColumn(target)} AS qbe_own, ${sortKey(sql`qbe_text`)} AS qbe_sorted`
    return sql`SELECT ${columns} FROM ${others({ rows, through }, context)}`
  }
  return { ...target, rows, reaches, sorted: target.many ? undefined : sorted }
}

/** The column of `others` that this row's own must equal. */
const ownColumn = ({ through }: Pick<Reference, 'through'>): Fragment =>
  through ? sql`qbe_from` : sql`qbe_key`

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
  return sql`FROM ${others(path, context)} WHERE ${ownColumn(path)} = ${context.expression}`
}
