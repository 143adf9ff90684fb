import { use } from 'react'
import type { ControlProps } from '../controls/types.ts'
import {
  isReference,
  keyOf,
  operatorsOf,
  UNTOUCHED,
  type Entry,
  type Operator,
} from '../draft/draft.ts'
import { RowContext, useSetup, useStore } from './context.ts'
import type { QbeFormHandle } from './types.ts'
import { fieldNamed } from './use-settings.ts'

/** One field of a form: what a control takes, and what goes round it. */
export interface QbeFieldState extends ControlProps {
  readonly operator: Operator
  /** The operators that this field takes. */
  readonly operators: readonly Operator[]
  readonly setOperator: (operator: Operator) => void
  readonly hint: string | undefined
  /** Give the hint's element this id. */
  readonly hintId: string
  readonly error: string | undefined
  /** Give the error's element this id. */
  readonly errorId: string
}

/**
 * Binds to one field, such as `stars` or `reviews.stars`, and renders again only for that field.
 * Inside `<QbeForm>` or `<QbeSearch>` it needs no `form`.
 *
 * @example
 * ```tsx
 * import { useQbeField } from '@qbe-kit/react'
 *
 * export function TopRated() {
 *   const { onChange } = useQbeField('stars')
 *   return <button type="button" onClick={() => onChange({ min: 4 }, { immediate: true })}>Top rated</button>
 * }
 * ```
 */
export function useQbeField(name: string, form?: Pick<QbeFormHandle, 'id'>): QbeFieldState {
  const setup = useSetup(form)
  const { store, messages } = setup
  const field = fieldNamed(setup.fields, name)
  const key = keyOf(use(RowContext), name)
  const entry = (): Entry => store.draft.entries[key] ?? UNTOUCHED
  const { operator, value } = useStore(store, entry)
  const error = useStore(store, () => store.errorAt(key))
  // Input names cannot say OR, so alternatives travel together in a hidden input.
  const isNamed = useStore(store, () => store.draft.rows.length === 1)
  useStore(store, () => isReference(field) && setup.names.version)
  const hint = messages.description(field)
  const id = setup.id + key
  const [hintId, errorId] = [`${id}-hint`, `${id}-error`]
  return {
    field,
    value,
    onChange: (next, options) =>
      store.setEntry(key, { ...entry(), value: next }, !options?.immediate),
    label: messages.label(field),
    labelId: `${id}-label`,
    inputProps: {
      id,
      name: isNamed ? setup.prefix + name : undefined,
      form: setup.id,
      'aria-invalid': error ? true : undefined,
      'aria-describedby': [error && errorId, hint && hintId].filter(Boolean).join(' ') || undefined,
    },
    operator,
    operators: setup.operators ? operatorsOf(field) : ['is'],
    setOperator: (next) => store.setEntry(key, { ...entry(), operator: next }, false),
    hint,
    hintId,
    error,
    errorId,
  }
}
