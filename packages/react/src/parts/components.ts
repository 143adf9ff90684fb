import type { ComponentProps, ComponentType, ReactNode } from 'react'

/** What a `Button` is given. `className` only places it. */
export interface ButtonProps extends ComponentProps<'button'> {
  readonly variant: 'primary' | 'secondary' | 'link'
}

/** What joins a `Select` or a `Checkbox` to its label and its form. Pass these on. */
interface FieldAttributes {
  readonly id?: string
  readonly name?: string
  readonly form?: string
  readonly 'aria-label'?: string
  readonly 'aria-invalid'?: true
  readonly 'aria-describedby'?: string
}

/** What a `Select` is given. The choice that filters nothing has the value `''`. */
export interface SelectProps extends FieldAttributes {
  /** `inline` is the small one beside a label. */
  readonly variant: 'field' | 'inline'
  readonly options: readonly { readonly value: string; readonly label: string }[]
  readonly value: string
  readonly onValueChange: (value: string) => void
}

/** What a `Checkbox` is given. Its label is drawn round it. */
export interface CheckboxProps extends FieldAttributes {
  readonly value: string
  readonly checked: boolean
  readonly onCheckedChange: (checked: boolean) => void
}

/** What a `Chip` is given: an active filter, or a tag. */
export interface ChipProps {
  readonly children: ReactNode
  /** The accessible name of the button that removes it. */
  readonly removeLabel: string
  readonly onRemove: () => void
}

/**
 * The elements that every part is drawn with. Give `components` those of your design system.
 *
 * @example
 * ```tsx
 * import type { FormComponents } from '@qbe-kit/react'
 *
 * export const components: Partial<FormComponents> = {
 *   Button: ({ variant, ...props }) => <button {...props} className={`btn btn-${variant}`} />,
 * }
 * ```
 */
export interface FormComponents {
  Button: ComponentType<ButtonProps>
  Input: ComponentType<ComponentProps<'input'>>
  Label: ComponentType<ComponentProps<'label'>>
  Select: ComponentType<SelectProps>
  Checkbox: ComponentType<CheckboxProps>
  Chip: ComponentType<ChipProps>
}
