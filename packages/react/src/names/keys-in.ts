import type { FieldDescription, Primitive } from '@qbe-kit/core'
import { findField, isBlank, isList, isRecord, isReference } from '../draft/draft.ts'

type Mention = [name: string, field: FieldDescription, key: Primitive]

/** Every key of a reference in a search: under any operator, in alternatives and in relations. */
export function keysIn(
  criteria: unknown,
  fields: readonly FieldDescription[],
  parent = '',
): Mention[] {
  if (isList(criteria)) return criteria.flatMap((part) => keysIn(part, fields, parent))
  return Object.entries(isRecord(criteria) ? criteria : {}).flatMap(([name, criterion]) => {
    const field = findField(fields, name)
    if (!field) return keysIn(criterion, fields, parent)
    if (field.fields) return keysIn(criterion, field.fields, `${parent}${name}.`)
    const keys = isReference(field) ? valuesIn(criterion) : []
    return keys.map((key): Mention => [parent + name, field, key])
  })
}

function valuesIn(criterion: unknown): Primitive[] {
  if (isRecord(criterion)) return valuesIn(criterion.not ?? criterion.all)
  return isBlank(criterion) ? [] : ([criterion].flat() as Primitive[])
}
