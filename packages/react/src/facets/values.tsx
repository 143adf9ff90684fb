import { useState, type ReactNode } from 'react'
import { CheckboxesControl } from '../controls/checkboxes.tsx'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { isList } from '../draft/draft.ts'
import { useSearchMessages } from '../search/context.ts'
import { useListing } from './listing.tsx'
import { Combobox } from './suggest.tsx'

/** Checkboxes with counts, under a box that finds the values that are not listed. */
export function ValuesControl(props: ControlProps): ReactNode {
  const { field, value, onChange, labelId, inputProps } = props
  const messages = useSearchMessages()
  const [text, setText] = useState('')
  const chosen = isList(value) ? value : []
  const { values, countOf, footer, isStale, isEmpty } = useListing(field.name, chosen)
  function add(picked: (typeof values)[number]): void {
    setText('')
    onChange([...new Set([...chosen, picked])], IMMEDIATE)
  }
  return (
    <div className="qbe-facet" data-stale={isStale}>
      {field.suggest && (
        <Combobox
          field={field}
          labelId={labelId}
          onPick={add}
          picksFirst
          inputProps={{
            ...inputProps,
            className: 'qbe-input',
            placeholder: messages.placeholder(field) ?? messages.findValue,
            value: text,
            onChange: ({ target }) => setText(target.value),
          }}
        />
      )}
      <CheckboxesControl {...props} choices={values} after={countOf} />
      {isEmpty && <p className="qbe-hint">{messages.noValues}</p>}
      {footer}
    </div>
  )
}
