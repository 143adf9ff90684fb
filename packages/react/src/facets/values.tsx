import type { Primitive } from '@qbe-kit/core'
import { useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react'
import { CheckboxesControl } from '../controls/checkboxes.tsx'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { isList } from '../draft/draft.ts'
import { useSearchMessages } from '../search/context.ts'
import { useListing } from './listing.tsx'
import { Combobox } from './suggest.tsx'
import { useBestValue } from './use-facet.ts'

/** Checkboxes with counts, under a box that finds the values that are not listed. */
export function ValuesControl(props: ControlProps): ReactNode {
  const { field, value, onChange, labelId, inputProps } = props
  const messages = useSearchMessages()
  const [text, setText] = useState('')
  const chosen = isList(value) ? value : []
  const { values, countOf, footer, isStale, isEmpty } = useListing(field.name, chosen)
  const findBest = useBestValue(field.name)
  // A box may be ticked while the server looks for the best value.
  const latest = useRef(value)
  useLayoutEffect(() => {
    latest.current = value
  })
  function add(picked: Primitive): void {
    onChange([...new Set([...(isList(latest.current) ? latest.current : []), picked])], IMMEDIATE)
  }
  // Enter may come before the suggestions for all that was typed.
  function addTyped(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || text.trim() === '') return
    event.preventDefault()
    setText('')
    void findBest(text.trim()).then(add)
  }
  return (
    <div className="qbe-facet" data-stale={isStale}>
      {field.suggest && (
        <Combobox
          field={field}
          labelId={labelId}
          onPick={(picked) => {
            setText('')
            add(picked)
          }}
          inputProps={{
            ...inputProps,
            placeholder: messages.placeholder(field) ?? messages.findValue,
            value: text,
            onChange: ({ target }) => setText(target.value),
            onKeyDown: addTyped,
          }}
        />
      )}
      <CheckboxesControl {...props} choices={values} after={countOf} />
      {isEmpty && <p className="qbe-hint">{messages.noValues}</p>}
      {footer}
    </div>
  )
}
