import type { Primitive } from '@qbe-kit/core'
import { useState, type ComponentProps, type ComponentType, type ReactNode } from 'react'
import { isBlank, isList } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { Chip, Input } from '../parts/elements.tsx'
import { describeValue } from '../text/describe-criteria.ts'
import { isNumeric } from '../text/form-messages.ts'
import { parseNumberFor } from '../text/number.ts'
import { IMMEDIATE, type ControlProps } from './types.ts'

/** A text input that may also offer values to pick. */
export interface PickerProps extends Pick<ControlProps, 'field' | 'labelId'> {
  readonly inputProps: ComponentProps<'input'> & { readonly value: string }
  readonly onPick: (value: Primitive) => void
}

const PlainInput = ({ inputProps }: PickerProps): ReactNode => <Input {...inputProps} />

interface TagsProps extends ControlProps {
  readonly Picker?: ComponentType<PickerProps>
}

export function TagsControl(props: TagsProps): ReactNode {
  const { field, value, onChange, labelId, inputProps, Picker = PlainInput } = props
  const setup = useSetup()
  const [text, setText] = useState('')
  const tags = [...new Set(isList(value) ? value : [])]
  const add = (tag: Primitive | undefined): void => {
    setText('')
    if (tag !== undefined && !isBlank(tag)) onChange([...new Set([...tags, tag])], IMMEDIATE)
  }
  const addTyped = (): void =>
    add(isNumeric(field) ? parseNumberFor(field, text, setup.locale) : text.trim())
  const remove = (tag: Primitive): void => {
    const others = tags.filter((other) => !Object.is(other, tag))
    onChange(others, IMMEDIATE)
  }
  return (
    <div className="qbe-tags">
      {tags.map((tag) => (
        <span key={JSON.stringify(tag)}>
          <input type="hidden" name={inputProps.name} form={inputProps.form} value={String(tag)} />
          <Chip text={describeValue(tag, field, setup)} onRemove={() => remove(tag)} />
        </span>
      ))}
      <Picker
        field={field}
        labelId={labelId}
        onPick={add}
        inputProps={{
          ...inputProps,
          type: 'text',
          autoComplete: 'off',
          placeholder: setup.messages.placeholder(field) ?? setup.messages.addTag,
          value: text,
          onChange: ({ target }) => setText(target.value),
          // Text left in the box is part of the search, as it is without JavaScript.
          onBlur: addTyped,
          onKeyDown(event) {
            const last = tags.at(-1)
            if (event.nativeEvent.isComposing) return
            if (event.key === 'Backspace' && text === '' && last !== undefined) remove(last)
            if (event.key !== 'Enter' || text === '') return
            event.preventDefault()
            addTyped()
          },
        }}
      />
    </div>
  )
}
