import { resolveDate } from '@qbe-kit/core'
import { useEffect, useRef, useState, type ReactNode, type SyntheticEvent } from 'react'
import { useSetup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { Input } from '../parts/elements.tsx'
import type { InputProps } from './types.ts'

/** A year of two digits is at most this far ahead. */
const YEARS_AHEAD = 20

/** The browser takes the `24` of `03/15/24` for the year 24. */
function withCentury(date: string): string {
  if (!date.startsWith('00')) return date
  const latest = new Date().getFullYear() + YEARS_AHEAD
  return `${latest - ((latest - Number(date.slice(0, 4))) % 100)}${date.slice(4)}`
}

/** The browser reports half a date, or 30 February, as no text at all, and with no change event. */
export function DateInput({ value, onChange, ...props }: InputProps): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  // A year on its way to four digits stays as it is typed.
  const [typed, setTyped] = useState('')
  const { timeZone } = useSetup()
  const given = typeof value === 'string' ? value : ''
  const day = useBrowserValue(() => resolveDate(given, timeZone), given)
  const shown = withCentury(typed) === day ? typed : day
  const read = ({ currentTarget, type }: SyntheticEvent<HTMLInputElement>): void => {
    const { validity, value: text } = currentTarget
    setTyped(type === 'change' ? text : '')
    if (text !== '' && text === shown) return
    const next = validity.badInput ? NaN : withCentury(text) || undefined
    if (!Object.is(next, value)) onChange(next)
  }
  useEffect(() => {
    if (value === undefined && input.current?.validity.badInput) input.current.value = ''
  }, [value])
  // A server does not know the reader's day. Until scripts run, `today-7d` stays text, for a GET.
  if (day.startsWith('today')) return <Input key="text" {...props} type="text" defaultValue={day} />
  return (
    <>
      <Input
        {...props}
        name={day === given ? props.name : undefined}
        ref={input}
        type="date"
        max="9999-12-31"
        value={shown}
        onChange={read}
        onBlur={read}
        onKeyDown={(event) => {
          if (event.key === 'Enter') read(event)
        }}
      />
      {day !== given && <input type="hidden" name={props.name} form={props.form} value={given} />}
    </>
  )
}
