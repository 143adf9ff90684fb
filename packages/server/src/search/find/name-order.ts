import type { OrderTerm } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { Division } from './keyset.ts'

/**
 * An order by a reference's text would look that up for every match. As a join, the planner can walk
 * the other table in the order of its text, and stop when the page is full.
 */
export function nameDivision({ plan }: Call, first: OrderTerm | undefined): Division | undefined {
  const context = first && plan.context(first.field)
  const sorted = context && first.field.definition.reference?.sorted?.(context)
  if (!sorted) return undefined
  const names = sql`(${sorted}) AS qbe_named`
  const reaches = sql`qbe_named.qbe_own = ${context.expression}`
  const present = sql`qbe_named.qbe_sorted IS NOT NULL`
  return {
    joined: { join: sql`JOIN ${names} ON ${reaches}`, value: sql`qbe_named.qbe_sorted` },
    present,
    absent: sql`NOT EXISTS (SELECT FROM ${names} WHERE ${reaches} AND ${present})`,
    absentValue: sql`NULL::text`,
  }
}
