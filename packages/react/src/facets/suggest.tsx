import type { Primitive } from '@qbe-kit/core'
import { useState, type ReactNode } from 'react'
import { TagsControl, type PickerProps } from '../controls/tags.tsx'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { isReference, type ControlValue } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { useLatest } from '../form/use-latest.ts'
import { useSearchMessages } from '../search/context.ts'
import { Combobox } from './combobox.tsx'
import { useBestValue } from './use-suggestions.ts'

/** Where part of a value would find nothing, a search as you type waits for a choice or for Enter. */
export function SuggestControl(props: ControlProps): ReactNode {
  const { field, value, onChange, labelId, inputProps } = props
  const { messages, debounce } = useSetup()
  const findBest = useBestValue(field)
  const [held, hold] = useState<{ text: string; over: ControlValue }>()
  const typed = held?.over === value ? held?.text : undefined
  const latest = useLatest(typed)
  const waits = debounce !== undefined && !(field.partial && !field.delimiter)
  function choose(chosen: Primitive): void {
    hold(undefined)
    onChange(chosen, IMMEDIATE)
  }
  return (
    <Combobox
      field={field}
      labelId={labelId}
      onPick={choose}
      inputProps={{
        ...inputProps,
        placeholder: messages.placeholder(field),
        value: typed ?? String((value as Primitive | undefined) ?? ''),
        onChange({ target }) {
          const isHeld = waits && target.value.trim() !== ''
          hold(isHeld ? { text: target.value, over: value } : undefined)
          if (!isHeld) onChange(target.value)
        },
        onKeyDown(event) {
          if (event.key !== 'Enter' || typed === undefined) return
          event.preventDefault()
          void findBest(typed.trim()).then((best = typed) => {
            if (latest.current === typed) choose(best)
          })
        },
        // Text left in the box is part of the search. A switch to another window does not leave it.
        onBlur({ target }) {
          if (typed !== undefined && document.activeElement !== target) choose(typed)
        },
      }}
    />
  )
}

export function SuggestTagsControl(props: ControlProps): ReactNode {
  return <TagsControl {...props} Picker={isReference(props.field) ? NamePicker : Combobox} />
}

/** A box in which one types a name, and not the value itself. */
function NamePicker(props: PickerProps): ReactNode {
  const { field, inputProps } = props
  const messages = useSearchMessages()
  const findKey = useBestValue(field)
  const pick = useLatest(props.onPick)
  return (
    <Combobox
      {...props}
      inputProps={{
        ...inputProps,
        name: undefined,
        placeholder: messages.placeholder(field) ?? messages.findName,
        onBlur: undefined,
        onKeyDown(event) {
          if (event.key !== 'Enter' || inputProps.value === '') return inputProps.onKeyDown?.(event)
          event.preventDefault()
          void findKey(inputProps.value.trim()).then(
            (key) => key !== undefined && pick.current(key),
          )
        },
      }}
    />
  )
}
