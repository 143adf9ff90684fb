import type { Primitive } from '@qbe-kit/core'
import { useEffect, useRef, useState } from 'react'
import type { ComponentProps, ReactNode, SyntheticEvent } from 'react'
import { useSetup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { Input } from '../parts/elements.tsx'
import { isNumeric } from '../text/form-messages.ts'
import { formatNumber, parseNumber } from '../text/number.ts'
import type { ControlProps } from './types.ts'

interface InputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  readonly value: Primitive | undefined
  readonly onChange: (value: Primitive | undefined) => void
}

/** One input that suits the field's type. */
export function ValueInput({
  field,
  ...props
}: InputProps & Pick<ControlProps, 'field'>): ReactNode {
  if (/^date(-range)?$/.test(field.control)) return <DateInput {...props} />
  if (isNumeric(field)) return <NumberInput {...props} />
  return (
    <Input
      {...props}
      type={field.control === 'search' ? 'search' : 'text'}
      value={String(props.value ?? '')}
      onChange={({ target }) => props.onChange(target.value)}
    />
  )
}

export function ValueControl({ field, value, onChange, inputProps }: ControlProps): ReactNode {
  return (
    <ValueInput
      {...inputProps}
      autoComplete="off"
      placeholder={useSetup().messages.placeholder(field)}
      field={field}
      value={value as Primitive | undefined}
      onChange={onChange}
    />
  )
}

/** `type="number"` would follow the browser's locale, not the form's, and hide what it rejects. */
function NumberInput({ value, onChange, ...props }: InputProps): ReactNode {
  const setup = useSetup()
  // Until scripts run, this text goes into a URL as it is.
  const locale = useBrowserValue(() => setup.locale, 'en')
  const [typed, setTyped] = useState('')
  const isCurrent = String(parseNumber(typed, locale)) === String(value)
  return (
    <Input
      {...props}
      type="text"
      inputMode="decimal"
      value={isCurrent ? typed : formatNumber(value ?? '', locale)}
      onChange={({ target }) => {
        setTyped(target.value)
        onChange(parseNumber(target.value, locale))
      }}
    />
  )
}

/** The browser reports half a date, or 30 February, as no text at all, and with no change event. */
function DateInput({ value, onChange, ...props }: InputProps): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  const read = ({ currentTarget }: SyntheticEvent<HTMLInputElement>): void => {
    const next = currentTarget.validity.badInput ? NaN : currentTarget.value || undefined
    if (!Object.is(next, value)) onChange(next)
  }
  useEffect(() => {
    if (value === undefined && input.current?.validity.badInput) input.current.value = ''
  }, [value])
  return (
    <Input
      {...props}
      ref={input}
      type="date"
      max="9999-12-31"
      value={typeof value === 'string' ? value : ''}
      onChange={read}
      onBlur={read}
      onKeyDown={(event) => {
        if (event.key === 'Enter') read(event)
      }}
    />
  )
}
