import { useCombobox } from 'downshift'
import { useState, type KeyboardEvent, type ReactNode } from 'react'
import type { PickerProps } from '../controls/tags.tsx'
import { isReference } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { Input } from '../parts/elements.tsx'
import { describeValue } from '../text/describe-criteria.ts'
import { useSuggestions } from './use-suggestions.ts'

export function Combobox(props: PickerProps): ReactNode {
  const { field, labelId, onPick } = props
  const { onKeyDown, onBlur, ref, ...inputProps } = props.inputProps
  const setup = useSetup()
  const [isOpen, setOpen] = useState(false)
  // A name that Enter could not take stays in the box, and the reason stays under it.
  const [entered, setEntered] = useState<string>()
  const isAsked = isOpen || (isReference(field) && entered === inputProps.value)
  const suggestions = useSuggestions(field.name, isAsked ? inputProps.value : undefined)
  const items = isOpen ? suggestions.items : []
  const { getInputProps, getMenuProps, getItemProps, highlightedIndex, closeMenu } = useCombobox({
    items,
    isOpen,
    labelId,
    inputId: inputProps.id,
    inputValue: inputProps.value,
    selectedItem: null,
    itemToString: (item) => String(item?.value ?? ''),
    onIsOpenChange: (changes) => setOpen(changes.isOpen),
    // Leaving the box picks nothing, whatever the pointer happens to rest on.
    onSelectedItemChange({ type, selectedItem }) {
      if (selectedItem && type !== useCombobox.stateChangeTypes.InputBlur)
        onPick(selectedItem.value)
    },
  })

  function handleKey(event: KeyboardEvent<HTMLInputElement>): void {
    const { key, nativeEvent } = event
    const isPicking = key === 'Enter' && items[highlightedIndex] !== undefined
    // The keys of an input method, and those that move the caret, are not the list's.
    if (
      nativeEvent.isComposing ||
      key === 'Home' ||
      key === 'End' ||
      (key === 'Enter' && !isPicking)
    ) {
      Object.assign(nativeEvent, { preventDownshiftDefault: true })
    }
    if (nativeEvent.isComposing || isPicking) return
    setEntered(key === 'Enter' ? inputProps.value : undefined)
    if (key === 'Enter') closeMenu()
    onKeyDown?.(event)
  }

  return (
    <div className="qbe-combobox">
      <Input
        {...getInputProps({
          ...inputProps,
          onKeyDown: handleKey,
          onBlur(event) {
            setEntered(undefined)
            onBlur?.(event)
          },
          'aria-expanded': items.length > 0,
        })}
        type="text"
      />
      <ul {...getMenuProps()} className="qbe-menu" hidden={items.length === 0} tabIndex={-1}>
        {items.map((item, index) => (
          <li
            key={JSON.stringify(item.value)}
            {...getItemProps({ item, index, 'aria-selected': index === highlightedIndex })}
          >
            <bdi>{describeValue(item.value, field, setup)}</bdi>{' '}
            <span className="qbe-tally">{item.count.toLocaleString(setup.locale)}</span>
          </li>
        ))}
      </ul>
      <div aria-live="polite">
        {suggestions.isEmpty && <p className="qbe-menu qbe-hint">{setup.messages.noMatch}</p>}
      </div>
    </div>
  )
}
