import type { Primitive } from '@qbe-kit/core'
import { useState, type KeyboardEvent, type ReactNode } from 'react'
import { CheckboxesControl } from '../controls/checkboxes.tsx'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { isList, isReference, type ControlValue } from '../draft/draft.ts'
import { excludedApart, setExcluded } from '../draft/exclude.ts'
import { useSetup, useStore } from '../form/context.ts'
import { useLatest } from '../form/use-latest.ts'
import { useQbeField } from '../form/use-qbe-field.ts'
import { useSearchMessages } from '../search/context.ts'
import { Combobox } from './combobox.tsx'
import { ExcludeButton } from './exclude-button.tsx'
import { useListing } from './listing.tsx'
import { useBestValue } from './use-suggestions.ts'

/** Checkboxes with counts. A value that is excluded is ticked too, and struck through. */
export function ValuesControl(props: ControlProps): ReactNode {
  const { field, value, onChange } = props
  const { store, operators } = useSetup()
  const messages = useSearchMessages()
  const { operator } = useQbeField(field.name)
  useStore(store, ({ draft }) => JSON.stringify(excludedApart(draft, field.name)))
  const apart = excludedApart(store.draft, field.name)
  const chosen = isList(value) ? value : []
  const ticked = [...chosen, ...apart]
  const excluded = operator === 'not' ? ticked : apart
  const { values, countOf, footer, isStale, isEmpty } = useListing(field.name, ticked)
  function tick(next: ControlValue): void {
    const list = next as Primitive[]
    const freed = apart.find((one) => !list.includes(one))
    const own = list.filter((one) => !apart.includes(one))
    if (freed === undefined) onChange(own, IMMEDIATE)
    else store.update((draft) => setExcluded(draft, field.name, freed, false))
  }
  return (
    <div className="qbe-facet" data-stale={isStale}>
      {field.suggest && <Finder {...props} />}
      <CheckboxesControl
        {...props}
        value={ticked}
        onChange={tick}
        unnamed={apart}
        choices={values}
        after={countOf}
        beside={(one) =>
          operators && (
            <ExcludeButton field={field} value={one} isExcluded={excluded.includes(one)} />
          )
        }
      />
      {isEmpty && <p className="qbe-hint">{messages.noValues}</p>}
      {footer}
    </div>
  )
}

/** The box that finds the values that are not listed. */
function Finder({ field, value, onChange, labelId, inputProps }: ControlProps): ReactNode {
  const messages = useSearchMessages()
  const [text, setText] = useState('')
  const findBest = useBestValue(field)
  // A box may be ticked while the server looks for the best value.
  const latest = useLatest(isList(value) ? value : [])
  function add(picked: Primitive): void {
    onChange([...new Set([...latest.current, picked])], IMMEDIATE)
  }
  // Enter may come before the suggestions for all that was typed.
  function addTyped(event: KeyboardEvent): void {
    const typed = text.trim()
    if (event.key !== 'Enter' || typed === '') return
    event.preventDefault()
    setText('')
    void findBest(typed).then((best) => {
      // A name is no key, so one that nothing has goes back in the box.
      if (best === undefined && isReference(field)) setText((now) => now || text)
      else add(best ?? typed)
    })
  }
  return (
    <Combobox
      field={field}
      labelId={labelId}
      onPick={(picked) => {
        setText('')
        add(picked)
      }}
      inputProps={{
        ...inputProps,
        name: isReference(field) ? undefined : inputProps.name,
        placeholder: messages.placeholder(field) ?? messages.findValue,
        value: text,
        onChange: ({ target }) => setText(target.value),
        onKeyDown: addTyped,
      }}
    />
  )
}
