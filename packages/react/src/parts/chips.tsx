import { use, type ReactNode } from 'react'
import { chipsOf, type Chip } from '../draft/chips.ts'
import { RowContext, useSetup, useStore } from '../form/context.ts'
import { Chip as ChipElement } from './elements.tsx'

/** When searching as you type, chips tell what was searched for, not what is half-typed. */
export function useChips(): Chip[] {
  const setup = useSetup()
  const { store, fields, debounce } = setup
  const row = use(RowContext)
  const read = (): Chip[] =>
    chipsOf(debounce === undefined ? store.draft : store.applied, fields, row, setup)
  useStore(store, () => JSON.stringify(read().map(({ id, text }) => [id, text])))
  return read()
}

export function ChipList({ chips, label }: { chips: Chip[]; label: string }): ReactNode {
  const { store } = useSetup()
  return (
    <div className="qbe-chips" role="group" aria-label={label}>
      {chips.map(({ id, text, remove }) => (
        <ChipElement key={id} text={text} onRemove={() => store.update(remove)} />
      ))}
    </div>
  )
}

/**
 * A removable chip for each active filter but a search box's text. With `unshownOnly`, just the
 * criteria that no control can show. Put one in every layout, so that no filter goes unseen.
 *
 * @example
 * ```tsx
 * import { QbeChips } from '@qbe-kit/react'
 *
 * export const chips = <QbeChips />
 * ```
 */
export function QbeChips({ unshownOnly }: { readonly unshownOnly?: boolean }): ReactNode {
  const chips = useChips().filter(
    ({ field }) => !field || (!unshownOnly && field.control !== 'search'),
  )
  return <ChipList chips={chips} label={useSetup().messages.activeFilters} />
}
