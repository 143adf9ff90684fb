import type { FieldDescription } from '@qbe-kit/core'
import { useEffect, useRef, useState, type ReactNode } from 'react'
import { FIRST_ROW } from '../draft/draft.ts'
import { useSetup, useStore } from '../form/context.ts'
import { hasError } from '../form/has-error.ts'
import { SubmitButton } from '../parts/actions.tsx'
import { AddAlternative } from '../parts/alternatives.tsx'
import { useChips } from '../parts/chips.tsx'
import { Button } from '../parts/elements.tsx'
import { useSearchMessages } from './context.ts'
import { useCountText } from './count.tsx'
import { FoldingFields } from './folding-fields.tsx'

/** Inline, so that the button is also hidden on a page that does not load the stylesheet. */
const WHEN_NARROW = { display: 'var(--qbe-toggle, none)' }

/** The fields beside the results; or, where there is no room, a button that opens them in a sheet. */
export function Filters(props: { fields: FieldDescription[]; hasSubmit: boolean }): ReactNode {
  const { fields, hasSubmit } = props
  const names = fields.map((field) => field.name)
  const { store, reset, debounce } = useSetup()
  const messages = useSearchMessages()
  const [isOpen, setOpen] = useState(false)
  const active = useChips().filter(({ field }) => field && names.includes(field.name)).length
  // An error must not be folded out of sight.
  const isFaulty = useStore(store, () => fields.some((field) => hasError(store, field, FIRST_ROW)))
  const [isUnfolded, setUnfolded] = useState(false)
  if (isFaulty && !isOpen && !isUnfolded) setUnfolded(true)

  const controls = <FoldingFields names={names} shown={6} />
  const resetButton = <Button onClick={reset}>{messages.reset}</Button>
  const open = (): void => {
    setOpen(true)
    setUnfolded(false)
  }
  return (
    <div className="qbe-side">
      <div className="qbe-toggle" style={WHEN_NARROW}>
        <Button aria-haspopup="dialog" onClick={open}>
          {messages.filters} {active > 0 && <span className="qbe-badge">{active}</span>}
        </Button>
      </div>
      {isOpen ? (
        <Sheet actions={resetButton} onClose={() => setOpen(false)}>
          {controls}
        </Sheet>
      ) : (
        <div
          className="qbe-panel"
          role="group"
          aria-label={messages.filters}
          data-open={isUnfolded}
        >
          {controls}
          <div className="qbe-actions">
            {hasSubmit || debounce === undefined ? (
              <SubmitButton />
            ) : (
              <noscript>
                <SubmitButton />
              </noscript>
            )}
            {resetButton}
            <AddAlternative />
          </div>
        </div>
      )}
    </div>
  )
}

function Sheet(props: { actions: ReactNode; children: ReactNode; onClose: () => void }): ReactNode {
  const { id, store, debounce, submit } = useSetup()
  const messages = useSearchMessages()
  const count = useCountText()
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => {
    if (!dialog.current?.open) dialog.current?.showModal()
  }, [])
  // A new alternative is beside the results.
  const rows = useStore(store, ({ draft }) => draft.rows.length)
  const [rowsAtFirst] = useState(rows)
  useEffect(() => {
    if (rows > rowsAtFirst) dialog.current?.close()
  }, [rows, rowsAtFirst])
  const isLive = debounce !== undefined
  function showResults(): void {
    if (!isLive) submit()
    dialog.current?.close()
  }
  return (
    <dialog
      ref={dialog}
      className="qbe-sheet"
      aria-labelledby={`${id}filters`}
      onClose={props.onClose}
      // Its parts fill it, so only a tap on the backdrop has it as the target.
      onClick={({ target, currentTarget }) => target === currentTarget && currentTarget.close()}
    >
      <div className="qbe-sheet-head">
        <h2 id={`${id}filters`}>{messages.filters}</h2>
        {props.actions}
      </div>
      <div className="qbe-sheet-body">
        {props.children}
        <AddAlternative />
      </div>
      <div className="qbe-sheet-foot" aria-live="polite">
        <Button variant="primary" onClick={showResults}>
          {messages.showResults(isLive ? count : undefined)}
        </Button>
      </div>
    </dialog>
  )
}
