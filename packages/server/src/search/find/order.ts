import type { OrderTerm, Plan } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Settings } from '../settings.ts'

/** The order that applies: the one asked for, or best match first, or the default. */
export function effectiveOrder({ qbe, defaultOrder }: Settings, plan: Plan): readonly OrderTerm[] {
  if (plan.order.length > 0) return plan.order
  const terms: OrderTerm[] = []
  for (const field of qbe.fields.values())
    if (field.definition.ranked) terms.push(...plan.orderTerm(field, true))
  if (terms.length > 0) return terms
  for (const term of defaultOrder) {
    const [name, descending = false] = typeof term === 'string' ? [term] : term
    const field = qbe.fields.get(name)
    if (field) terms.push(...plan.orderTerm(field, descending))
  }
  return terms
}

/** One column of a total order. */
export interface SortColumn {
  readonly expression: Fragment
  readonly descending: boolean
  /** Where nulls go, or that there are none. */
  readonly nulls: 'first' | 'last' | 'none'
}

/** The key follows the last term's direction, so one index serves both ways. */
export function sortColumns({ key }: Settings, order: readonly OrderTerm[]): SortColumn[] {
  const descending = order.at(-1)?.descending ?? false
  const columns = order.map((term): SortColumn => ({
    expression: term.expression,
    descending: term.descending,
    nulls: term.field.definition.ranked ? 'none' : 'last',
  }))
  for (const expression of key) columns.push({ expression, descending, nulls: 'none' })
  return columns
}

export function reversed({ expression, descending, nulls }: SortColumn): SortColumn {
  const opposite = { first: 'last', last: 'first', none: 'none' } as const
  return { expression, descending: !descending, nulls: opposite[nulls] }
}

/** Nulls are mentioned only where they differ from an index's, which sort as the largest value. */
function directionOf({ descending, nulls }: SortColumn): string {
  if (descending) return nulls === 'last' ? ' DESC NULLS LAST' : ' DESC'
  return nulls === 'first' ? ' NULLS FIRST' : ''
}

export function orderList(columns: readonly SortColumn[]): Fragment {
  return sql.list(columns.map((column) => sql`${column.expression}${sql.raw(directionOf(column))}`))
}
