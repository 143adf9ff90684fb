import { Fragment, type ReactNode } from 'react'
import { RowContext, useSetup, useStore } from '../form/context.ts'
import { QbeChips } from './chips.tsx'
import { Button } from './elements.tsx'
import { QbeFields } from './field.tsx'

export function AlternativeRows(): ReactNode {
  const { id, store, messages } = useSetup()
  const rows = useStore(store, ({ draft }) => draft.rows)
  const remove = (row: string): void =>
    store.update((draft) => ({ ...draft, rows: draft.rows.filter((other) => other !== row) }))
  return rows.slice(1).map((row, at) => (
    <Fragment key={row}>
      <p className="qbe-or">{messages.or}</p>
      <fieldset id={id + row} className="qbe-alternative">
        <legend>{messages.alternative(at + 1)}</legend>
        <RowContext value={row}>
          <QbeFields />
          <QbeChips unshownOnly />
        </RowContext>
        <Button variant="link" onClick={() => remove(row)}>
          {messages.remove(messages.alternative(at + 1))}
        </Button>
      </fieldset>
    </Fragment>
  ))
}

let rowsAdded = 0

export function AddAlternative(): ReactNode {
  const { id, store, messages, maxRows } = useSetup()
  const isFull = useStore(store, ({ draft }) => draft.rows.length >= maxRows)
  function add(): void {
    // A new name, so that the row starts empty whatever was removed before.
    const row = `a${++rowsAdded}`
    store.update((draft) => ({ ...draft, rows: [...draft.rows, row] }))
    setTimeout(() => {
      document
        .getElementById(id + row)
        ?.querySelector<HTMLElement>(
          ':is(input, select, button):not([type=hidden], .qbe-field-head *)',
        )
        ?.focus()
    })
  }
  return (
    !isFull && (
      <Button variant="link" className="qbe-add" onClick={add}>
        {messages.addAlternative}
      </Button>
    )
  )
}

/**
 * More example rows, each joined to the first with OR, and the button that adds one.
 *
 * @example
 * ```tsx
 * import { QbeAlternatives } from '@qbe-kit/react'
 *
 * export const alternatives = <QbeAlternatives />
 * ```
 */
export function QbeAlternatives(): ReactNode {
  return (
    <div className="qbe-alternatives">
      <AlternativeRows />
      <AddAlternative />
    </div>
  )
}
