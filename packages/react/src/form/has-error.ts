import type { FieldDescription } from '@qbe-kit/core'
import { keyOf } from '../draft/draft.ts'
import type { FormStore } from './store.ts'

/** Whether this field, or a field of this relation, has an error. */
export function hasError(store: FormStore, field: FieldDescription, parent: string): boolean {
  const key = keyOf(parent, field.name)
  return (
    store.errorAt(key) !== undefined ||
    (field.fields ?? []).some((child) => hasError(store, child, key))
  )
}
