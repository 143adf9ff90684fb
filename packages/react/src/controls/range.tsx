import type { Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import type { ControlProps } from './types.ts'
import { ValueInput } from './value.tsx'

export function RangeControl(props: ControlProps): ReactNode {
  const { field, onChange, label, inputProps } = props
  const { messages } = useSetup()
  const range = (props.value ?? {}) as Partial<Record<string, Primitive>>
  // An exclusive bound, as a histogram or a URL may give, stays one until it is emptied.
  const bounds = [
    range.gt === undefined ? 'min' : 'gt',
    range.lt === undefined ? 'max' : 'lt',
  ] as const
  return (
    <div className="qbe-range">
      {bounds.map((bound, at) => (
        <label key={at} className="qbe-bound">
          <span>{messages.bound(bound, field)}</span>
          <ValueInput
            {...inputProps}
            id={at === 0 ? inputProps.id : undefined}
            name={inputProps.name && `${inputProps.name}.${bound}`}
            aria-label={`${label} ${messages.bound(bound, field)}`}
            autoComplete="off"
            field={field}
            value={range[bound]}
            onChange={(value) => onChange({ ...range, [bound]: value })}
          />
        </label>
      ))}
    </div>
  )
}
