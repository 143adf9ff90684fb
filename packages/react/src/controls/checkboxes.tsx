import type { Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { isList } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { Checkbox } from '../parts/elements.tsx'
import { describeValue } from '../text/describe-criteria.ts'
import { IMMEDIATE, type ControlProps } from './types.ts'

interface CheckboxesProps extends ControlProps {
  /** Default: the field's options. */
  readonly choices?: readonly Primitive[]
  /** Choices that reach a GET some other way. */
  readonly unnamed?: readonly Primitive[]
  /** Goes at the end of a choice's label. */
  readonly after?: (choice: Primitive) => ReactNode
  /** Goes outside it. */
  readonly beside?: (choice: Primitive) => ReactNode
}

export function CheckboxesControl(props: CheckboxesProps): ReactNode {
  const { field, value, onChange, labelId, after, beside } = props
  const { id, ...inputProps } = props.inputProps
  const setup = useSetup()
  const chosen = new Set(isList(value) ? value : [])
  const choices = props.choices ?? field.options?.map((option) => option.value) ?? []
  const toggle = (choice: Primitive): void => {
    const others = [...chosen].filter((other) => other !== choice)
    onChange(chosen.has(choice) ? others : [...others, choice], IMMEDIATE)
  }
  return (
    <div className="qbe-choices" role="group" aria-labelledby={labelId}>
      {choices.map((choice) => (
        <div key={JSON.stringify(choice)} className="qbe-option">
          <label className="qbe-choice" data-checked={chosen.has(choice)}>
            <Checkbox
              {...inputProps}
              name={props.unnamed?.includes(choice) ? undefined : inputProps.name}
              value={String(choice)}
              checked={chosen.has(choice)}
              onCheckedChange={() => toggle(choice)}
            />
            <bdi>{describeValue(choice, field, setup)}</bdi> {after?.(choice)}
          </label>
          {beside?.(choice)}
        </div>
      ))}
    </div>
  )
}
