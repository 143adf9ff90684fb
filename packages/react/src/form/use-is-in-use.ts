import { use } from 'react'
import { keyOf } from '../draft/draft.ts'
import { criterionAt } from '../draft/from-draft.ts'
import { RowContext, useSetup, useStore } from './context.ts'
import { fieldNamed } from './use-settings.ts'

/** Whether a field has a value, an operator of its own, or an error. */
export function useIsInUse(name: string): boolean {
  const { store, fields } = useSetup()
  const field = fieldNamed(fields, name)
  const key = keyOf(use(RowContext), name)
  return useStore(
    store,
    ({ draft }) =>
      (draft.entries[key]?.operator ?? 'is') !== 'is' ||
      criterionAt(draft, field, key) !== undefined ||
      store.hasError(field, key.slice(0, key.lastIndexOf('/'))),
  )
}
