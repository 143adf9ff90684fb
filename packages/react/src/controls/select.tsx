import type { Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { Select } from '../parts/elements.tsx'
import { describeValue } from '../text/describe-criteria.ts'
import { IMMEDIATE, type ControlProps } from './types.ts'

/** Fixed choices, or yes and no. Either way the first choice filters nothing. */
export function SelectControl({ field, value, onChange, inputProps }: ControlProps): ReactNode {
  const setup = useSetup()
  const choices: Primitive[] = field.options?.map((option) => option.value) ?? [true, false]
  const options = choices.map((choice) => ({
    value: String(choice),
    label: describeValue(choice, field, setup),
  }))
  const choiceOf = (text: string): Primitive | undefined =>
    choices.find((choice) => String(choice) === text)
  return (
    <Select
      {...inputProps}
      options={[{ value: '', label: setup.messages.any }, ...options.filter(({ value }) => value)]}
      value={String((value as Primitive | undefined) ?? '')}
      onValueChange={(text) => onChange(choiceOf(text), IMMEDIATE)}
    />
  )
}
