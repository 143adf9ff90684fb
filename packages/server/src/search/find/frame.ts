import { sql, type Fragment } from '@qbe-kit/sql'
import type { Settings } from '../settings.ts'
import { directionOf, type SortColumn } from './order.ts'

/** The parts of a page's statement that follow from its order. */
export interface Frame {
  /** The inner query names what it sorts by, so that the outer one need not compute it again. */
  readonly inner: Fragment
  /** What a cursor is made of. */
  readonly position: Fragment
  readonly order: Fragment
}

export function frameOf(
  { alias, key }: Settings,
  columns: readonly SortColumn[],
  isJoined = false,
): Frame {
  const terms = columns.length - key.length
  let inner = isJoined ? sql`${alias}.*` : sql`*`
  let position = ''
  let order = ''
  columns.forEach((column, at) => {
    const name = at < terms ? `qbe_sort_${at}` : column.expression.inline()
    if (at < terms) inner = sql`${inner}, ${column.expression} AS ${sql.raw(name)}`
    position += `${at > 0 ? ',\n  ' : ''}${name}::text AS qbe_at_${at}`
    order += `${at > 0 ? ', ' : ''}${name}${directionOf(column)}`
  })
  return { inner, position: sql.raw(position), order: sql.raw(order) }
}
