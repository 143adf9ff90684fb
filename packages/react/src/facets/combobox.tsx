import { useState, type ReactNode } from 'react'
import type { PickerProps } from '../controls/tags.tsx'
import { useListbox } from '../controls/use-listbox.tsx'
import { isReference } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { Input } from '../parts/elements.tsx'
import { useSearchMessages } from '../search/context.ts'
import { describeValue } from '../text/describe-criteria.ts'
import { useSuggestions } from './use-suggestions.ts'

export function Combobox(props: PickerProps): ReactNode {
  const { field, labelId, onPick } = props
  const { onChange, onKeyDown, onBlur, ref, ...inputProps } = props.inputProps
  const setup = useSetup()
  const { noMatch } = useSearchMessages()
  const [isOpen, setOpen] = useState(false)
  // A name that Enter could not take stays in the box, and the reason stays under it.
  const [entered, setEntered] = useState<string>()
  const isAsked = isOpen || (isReference(field) && entered === inputProps.value)
  const suggestions = useSuggestions(field.name, isAsked ? inputProps.value : undefined)
  const listbox = useListbox({
    id: inputProps.id,
    options: (isOpen ? suggestions.items : []).map(({ value, count }) => ({
      value,
      key: JSON.stringify(value),
      text: describeValue(value, field, setup),
      hint: count.toLocaleString(setup.locale),
    })),
    name: { 'aria-labelledby': labelId },
    onPick({ value }) {
      setOpen(false)
      onPick(value)
    },
    onClose: () => setOpen(false),
  })

  return (
    <div className="qbe-combobox">
      <Input
        aria-labelledby={labelId}
        {...inputProps}
        {...listbox.attributes}
        type="text"
        onClick={() => setOpen(!isOpen)}
        onChange={(event) => {
          setOpen(true)
          listbox.clearChoice()
          onChange?.(event)
        }}
        onKeyDown={(event) => {
          const { key, nativeEvent } = event
          if (nativeEvent.isComposing || listbox.takeKey(event)) return
          setEntered(key === 'Enter' ? inputProps.value : undefined)
          if (key === 'ArrowDown' || key === 'ArrowUp') setOpen(true)
          if (key === 'Enter' || key === 'Escape') setOpen(false)
          onKeyDown?.(event)
        }}
        onBlur={(event) => {
          setOpen(false)
          setEntered(undefined)
          onBlur?.(event)
        }}
      />
      {listbox.list}
      <div aria-live="polite">
        {suggestions.isEmpty && <p className="qbe-menu qbe-hint">{noMatch}</p>}
      </div>
    </div>
  )
}
