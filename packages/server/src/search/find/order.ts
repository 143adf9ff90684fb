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
  return [
    ...order.map((term): SortColumn => ({
      expression: term.expression,
      descending: term.descending,
      nulls: term.field.definition.ranked ? 'none' : 'last',
    })),
    ...key.map((expression): SortColumn => ({ expression, descending, nulls: 'none' })),
  ]
}

export function reversed({ expression, descending, nulls }: SortColumn): SortColumn {
  const opposite = { first: 'last', last: 'first', none: 'none' } as const
  return { expression, descending: !descending, nulls: opposite[nulls] }
}

/** Nulls are mentioned only where they differ from an index's, which sort as the largest value. */
export function orderList(columns: readonly SortColumn[]): Fragment {
  return sql.list(
    columns.map(({ expression, descending, nulls }) => {
      if (descending)
        return nulls === 'last' ? sql`${expression} DESC NULLS LAST` : sql`${expression} DESC`
      return nulls === 'first' ? sql`${expression} NULLS FIRST` : expression
    }),
  )
}
