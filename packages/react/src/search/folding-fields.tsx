import { useState, type ReactNode } from 'react'
import { FIRST_ROW, keyOf } from '../draft/draft.ts'
import { criterionAt } from '../draft/from-draft.ts'
import { useSetup, useStore } from '../form/context.ts'
import { hasError } from '../form/has-error.ts'
import { fieldNamed } from '../form/use-settings.ts'
import { Button } from '../parts/elements.tsx'
import { QbeField } from '../parts/field.tsx'
import { useSearchMessages } from './context.ts'

/** Folding fewer than this saves no room. */
const MIN_FOLDED = 3

/** The sidebar's fields, with the later ones behind a button. One that is in use always shows. */
export function FoldingFields({ names, shown }: { names: string[]; shown: number }): ReactNode {
  const messages = useSearchMessages()
  const [isOpen, setOpen] = useState(false)
  const later = names.length - shown >= MIN_FOLDED ? names.slice(shown) : []
  return (
    <div className="qbe-fields">
      {names.slice(0, names.length - later.length).map((name) => (
        <QbeField key={name} name={name} />
      ))}
      {later[0] && (
        <div className="qbe-fold">
          <Button variant="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            {isOpen ? messages.fewerFields : messages.moreFields(later.length)}
          </Button>
        </div>
      )}
      {later.map((name) => (
        <LaterField key={name} name={name} isOpen={isOpen} />
      ))}
    </div>
  )
}

/** The stylesheet hides it, and only where scripts run, since the button needs them. */
function LaterField({ name, isOpen }: { name: string; isOpen: boolean }): ReactNode {
  const { store, fields } = useSetup()
  const [field, key] = [fieldNamed(fields, name), keyOf(FIRST_ROW, name)]
  const isInUse = useStore(
    store,
    ({ draft }) =>
      (draft.entries[key]?.operator ?? 'is') !== 'is' ||
      criterionAt(draft, field, key) !== undefined ||
      hasError(store, field, FIRST_ROW),
  )
  // Emptying a field must not take it from under the pointer.
  const [wasKept, setKept] = useState(isInUse)
  const isKept = !isOpen && (isInUse || wasKept)
  if (isKept !== wasKept) setKept(isKept)
  return (
    <div className="qbe-later" data-folded={!isOpen && !isKept}>
      <QbeField name={name} />
    </div>
  )
}
