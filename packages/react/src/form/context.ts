import type { FieldDescription } from '@qbe-kit/core'
import { createContext, use, useSyncExternalStore, type Context } from 'react'
import type { Choice } from '../controls/types.ts'
import { FIRST_ROW } from '../draft/draft.ts'
import type { QbeLookup } from '../names/types.ts'
import type { FormComponents } from '../parts/components.ts'
import type { FormStore, StoreOptions } from './store.ts'
import type { QbeFormHandle, QbeSource } from './types.ts'

/** A handle, with what the parts of a form share. It does not change as somebody types. */
export interface Setup extends QbeFormHandle, Omit<StoreOptions, 'onSubmit'> {
  readonly store: FormStore
  readonly prefix: string
  readonly lookup: QbeLookup | undefined
  readonly components: Partial<FormComponents>
  readonly controlOf: (field: FieldDescription, key: string) => Choice
}

export const SetupContext: Context<Setup | undefined> = createContext<Setup | undefined>(undefined)
export const RowContext: Context<string> = createContext(FIRST_ROW)

export function useSetup(form?: Pick<QbeFormHandle, 'id'>): Setup {
  const setup = (form as Setup | undefined) ?? use(SetupContext)
  if (!setup) throw new Error('Put this part inside <QbeForm> or <QbeSearch>.')
  return setup
}

/** Renders again only when `select` gives something else. */
export function useStore<Value>(store: FormStore, select: (store: FormStore) => Value): Value {
  const read = (): Value => select(store)
  return useSyncExternalStore(store.subscribe, read, read)
}

/**
 * The form of the `<QbeForm>` or `<QbeSearch>` around this component.
 *
 * @example
 * ```tsx
 * import { useQbeFormContext } from '@qbe-kit/react'
 *
 * export const StartAgain = () => <button type="button" onClick={useQbeFormContext().reset}>Start again</button>
 * ```
 */
export function useQbeFormContext<Registry = QbeSource>(): QbeFormHandle<Registry> {
  return useSetup()
}
