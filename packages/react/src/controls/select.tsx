import type { Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { describeValue } from '../text/describe-criteria.ts'
import { IMMEDIATE, type ControlProps } from './types.ts'

/** Fixed choices, or yes and no. Either way the first choice filters nothing. */
export function SelectControl({ field, value, onChange, inputProps }: ControlProps): ReactNode {
  const setup = useSetup()
  const choices: Primitive[] = field.options?.map((option) => option.value) ?? [true, false]
  return (
    <select
      {...inputProps}
      className="qbe-input"
      value={String((value as Primitive | undefined) ?? '')}
      onChange={({ target }) => onChange(choices[target.selectedIndex - 1], IMMEDIATE)}
    >
      <option value="">{setup.messages.any}</option>
      {choices.map((choice, at) => (
        <option key={at} value={String(choice)}>
          {describeValue(choice, field, setup)}
        </option>
      ))}
    </select>
  )
}
