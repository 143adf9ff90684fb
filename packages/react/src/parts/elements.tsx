import type { ComponentProps, ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import type { ButtonProps, CheckboxProps, SelectProps } from './components.ts'

// Each of these draws the app's own component if it has one. That one gets none of our looks.

type WithDefault<Props, Name extends keyof Props> = Omit<Props, Name> & Partial<Pick<Props, Name>>

const classes = (ours: string, more = ''): string => `${ours} ${more}`.trim()

const BUTTON_CLASSES = {
  primary: 'qbe-button qbe-primary',
  secondary: 'qbe-button',
  link: 'qbe-link',
}

export function Button({
  variant = 'secondary',
  ...props
}: WithDefault<ButtonProps, 'variant'>): ReactNode {
  const { Button: Own } = useSetup().components
  if (Own) return <Own type="button" {...props} variant={variant} />
  return (
    <button
      type="button"
      {...props}
      className={classes(BUTTON_CLASSES[variant], props.className)}
    />
  )
}

export function Input(props: ComponentProps<'input'>): ReactNode {
  const { Input: Own } = useSetup().components
  if (Own) return <Own {...props} />
  return <input {...props} className={classes('qbe-input', props.className)} />
}

export function Label(props: Omit<ComponentProps<'label'>, 'className'>): ReactNode {
  const { Label: Own } = useSetup().components
  return Own ? <Own {...props} /> : <label {...props} className="qbe-label" />
}

export function Select(props: WithDefault<SelectProps, 'variant'>): ReactNode {
  const { variant = 'field', options, onValueChange, ...attributes } = props
  const { Select: Own } = useSetup().components
  if (Own) return <Own {...props} variant={variant} />
  return (
    <select
      {...attributes}
      className={variant === 'field' ? 'qbe-input' : 'qbe-operator'}
      onChange={({ target }) => onValueChange(target.value)}
    >
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  )
}

export function Checkbox(props: CheckboxProps): ReactNode {
  const { onCheckedChange, ...attributes } = props
  const { Checkbox: Own } = useSetup().components
  if (Own) return <Own {...props} />
  return (
    <input
      {...attributes}
      type="checkbox"
      className="qbe-checkbox"
      onChange={({ target }) => onCheckedChange(target.checked)}
    />
  )
}

export function Chip({ text, onRemove }: { text: string; onRemove: () => void }): ReactNode {
  const { components, messages } = useSetup()
  const label = messages.remove(text)
  const children = <bdi>{text}</bdi>
  if (components.Chip) return <components.Chip {...{ children, onRemove }} removeLabel={label} />
  return (
    <button type="button" className="qbe-chip" aria-label={label} title={text} onClick={onRemove}>
      {children} <span aria-hidden>×</span>
    </button>
  )
}
