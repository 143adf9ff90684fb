import { sql, type Fragment } from '@qbe-kit/sql'
import { bind, bindBeside } from '../expressions/cast.ts'
import type { HelperBehaviour } from './definition.ts'

/** Equality, bounds, order and one B-tree index, all on the same expression. */
export function comparing(
  type: string,
  fold: (value: Fragment) => Fragment = (value) => value,
  isColumn = false,
): HelperBehaviour {
  const isFolded = fold(sql.NULL) !== sql.NULL
  const one = (value: unknown, column: Fragment): Fragment =>
    fold(isColumn && !Array.isArray(value) ? bindBeside(column, value, type) : bind(value, type))
  const many = (values: unknown[], column: Fragment): Fragment =>
    isColumn ? bindBeside(column, values, type) : bind(values, `${type}[]`)
  return {
    where: (value, { expression }) => sql`${fold(expression)} = ${one(value, expression)}`,
    whereAny: isFolded
      ? undefined
      : (values, { expression }) => sql`${expression} = ANY(${many(values, expression)})`,
    range: ({ operator, value }, { expression }) =>
      sql`${fold(expression)} ${operator} ${one(value, expression)}`,
    order: (_, { expression }) => fold(expression),
    orderNeedsValue: false,
    index: ({ expression }) => ({ on: fold(expression) }),
    facetSource: (_, { expression }) => ({
      value: expression,
      fold: isFolded ? fold : undefined,
      words: fold(expression),
    }),
    fold,
  }
}
