import type { Primitive } from '@qbe-kit/core'
import { useState, type ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { Input } from '../parts/elements.tsx'
import { isNumeric } from '../text/form-messages.ts'
import { formatNumber, parseNumberFor } from '../text/number.ts'
import { DateInput } from './date-input.tsx'
import type { ControlProps, InputProps } from './types.ts'

type FieldInputProps = InputProps & Pick<ControlProps, 'field'>

/** One input that suits the field's type. */
export function ValueInput({ field, ...props }: FieldInputProps): ReactNode {
  if (/^date(-range)?$/.test(field.control)) return <DateInput {...props} />
  if (isNumeric(field)) return <NumberInput {...props} field={field} />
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
function NumberInput({ field, value, onChange, ...props }: FieldInputProps): ReactNode {
  const setup = useSetup()
  // Until scripts run, this text goes into a URL as it is.
  const locale = useBrowserValue(() => setup.locale, 'en')
  const [typed, setTyped] = useState('')
  const isCurrent = String(parseNumberFor(field, typed, locale)) === String(value)
  return (
    <Input
      {...props}
      type="text"
      inputMode="decimal"
      value={isCurrent ? typed : formatNumber(value ?? '', locale)}
      onChange={({ target }) => {
        setTyped(target.value)
        onChange(parseNumberFor(field, target.value, locale))
      }}
    />
  )
}
