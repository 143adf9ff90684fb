import type { ButtonProps, SearchComponents } from '@qbe-kit/react'
import type { ReactNode } from 'react'

const FIELD = 'h-9 rounded-md border border-zinc-500/50 bg-[Canvas] px-3 text-sm shadow-xs'
const BUTTON =
  'inline-flex h-9 items-center justify-center gap-2 rounded-md px-4 text-sm font-medium'
const VARIANTS = {
  primary: `${BUTTON} bg-[CanvasText] text-[Canvas] hover:opacity-85`,
  secondary: `${BUTTON} border border-zinc-500/50 hover:bg-zinc-500/10`,
  link: 'min-h-6 text-start text-sm underline underline-offset-4',
}

export function Button({ variant, className = '', ...props }: ButtonProps): ReactNode {
  return <button {...props} className={`${VARIANTS[variant]} ${className}`} />
}

/** Given once, these draw every part of the search. */
export const components: Partial<SearchComponents> = {
  Button,
  Input: ({ className = '', ...props }) => (
    <input {...props} className={`${FIELD} w-full min-w-0 ${className}`} />
  ),
  Label: (props) => <label {...props} className="text-sm font-medium" />,
  Select: ({ variant, options, onValueChange, ...props }) => (
    <select
      {...props}
      className={variant === 'field' ? FIELD : 'h-6 bg-[Canvas] text-xs'}
      onChange={({ target }) => onValueChange(target.value)}
    >
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  ),
  Chip: ({ children, removeLabel, onRemove }) => (
    <span className="inline-flex items-center rounded-md bg-zinc-500/15 ps-2 text-xs font-medium">
      {children}
      <button type="button" className="size-6" aria-label={removeLabel} onClick={onRemove}>
        ×
      </button>
    </span>
  ),
}
