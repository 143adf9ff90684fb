import { isFragment, type Fragment } from '@qbe-kit/sql'
import { resolve, type Expression } from '../expressions/resolve.ts'
import type { HelperSource } from '../helpers/definition.ts'

/** Several fields by weight, from A (most) to D. */
export type WeightedFields = Readonly<
  Partial<Record<'A' | 'B' | 'C' | 'D', Expression | readonly Expression[]>>
>

export const isWeighted = (fields: Expression | WeightedFields): fields is WeightedFields =>
  typeof fields !== 'string' && !isFragment(fields)

/** The weights that have a field, heaviest first. */
export function byWeight(
  fields: WeightedFields,
  source: HelperSource,
): { weight: string; fields: Fragment[] }[] {
  const textOf = (field: Expression): Fragment => resolve(field, source).text
  return (['A', 'B', 'C', 'D'] as const)
    .map((weight) => ({ weight, fields: [fields[weight] ?? []].flat().map(textOf) }))
    .filter((part) => part.fields.length > 0)
}
