import { resolveDate, type Range } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { isBlank } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { Select } from '../parts/elements.tsx'
import { IMMEDIATE, type ControlProps } from './types.ts'

/** The usual periods, which fill a date range in one go. */
export function DatePresets({ value, onChange, label }: ControlProps): ReactNode {
  const { messages, timeZone } = useSetup()
  const today = useBrowserValue(() => resolveDate('today', timeZone), resolveDate('today'))
  const year = today.slice(0, 4)
  const options = [
    { value: '', label: messages.anyTime },
    { value: 'today..today', label: messages.today },
    { value: 'today-7d..today', label: messages.lastDays(7) },
    { value: 'today-30d..today', label: messages.lastDays(30) },
    { value: `${year}-01-01..${year}-12-31`, label: messages.thisYear },
  ]
  const { min, max } = (value ?? {}) as Range<string>
  const chosen = isBlank(value) ? '' : `${min}..${max}`
  if (!options.some((option) => option.value === chosen))
    options.push({ value: chosen, label: messages.customPeriod })
  function choose(picked: string): void {
    const [min, max] = picked.split('..')
    onChange(min ? { min, max } : undefined, IMMEDIATE)
  }
  return (
    <div className="qbe-presets">
      <Select
        variant="inline"
        aria-label={messages.period(label)}
        options={options}
        value={chosen}
        onValueChange={choose}
      />
    </div>
  )
}
