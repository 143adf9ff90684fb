import type { FieldDescription, Primitive } from '@qbe-kit/core'
import type { ComponentProps, ComponentType } from 'react'
import type { ControlValue, Shape } from '../draft/draft.ts'

/** What a control is given. The form draws the label, the operator, the hint and the error. */
export interface ControlProps {
  readonly field: FieldDescription
  readonly value: ControlValue
  /** A search as you type waits for a pause, unless the change is `immediate`, like a click. */
  readonly onChange: (value: ControlValue, options?: { readonly immediate?: boolean }) => void
  /** The field's label, translated. */
  readonly label: string
  /** The id of the label, for the `aria-labelledby` of a group of inputs. */
  readonly labelId: string
  /** Spread these on the input. */
  readonly inputProps: {
    readonly id: string
    readonly name: string | undefined
    readonly form: string
    readonly 'aria-invalid': true | undefined
    readonly 'aria-describedby': string | undefined
  }
}

/** A component that edits one field. */
export type Control = ComponentType<ControlProps>

/** An input of one value. */
export interface InputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  readonly value: Primitive | undefined
  readonly onChange: (value: Primitive | undefined) => void
}

/** A control, the values that it can show, and what goes beside its label. */
export type Choice = readonly [Control, Shape, Control?]

export const IMMEDIATE = { immediate: true }
