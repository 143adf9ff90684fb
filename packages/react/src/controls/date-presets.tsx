import { resolveDate } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { isBlank } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { Select } from '../parts/elements.tsx'
import { IMMEDIATE, type ControlProps } from './types.ts'

/** The usual periods, which fill a date range in one go. */
export function DatePresets({ value, onChange, label }: ControlProps): ReactNode {
  const { messages, timeZone } = useSetup()
  const year = useBrowserValue(() => resolveDate('today', timeZone), resolveDate('today')).slice(
    0,
    4,
  )
  const presets = [
    ['', messages.anyTime],
    ['today', messages.today, 'today', 'today'],
    ['week', messages.lastDays(7), 'today-7d', 'today'],
    ['month', messages.lastDays(30), 'today-30d', 'today'],
    ['year', messages.thisYear, `${year}-01-01`, `${year}-12-31`],
  ] as const
  const range = (value ?? {}) as Partial<Record<string, unknown>>
  const [chosen = 'custom'] =
    presets.find(([, , min, max]) =>
      min ? range.min === min && range.max === max : isBlank(range),
    ) ?? []
  const options = presets.map(([value, label]): { value: string; label: string } => ({
    value,
    label,
  }))
  if (chosen === 'custom') options.push({ value: chosen, label: messages.customPeriod })
  function choose(picked: string): void {
    const [, , min, max] = presets.find(([name]) => name === picked) ?? []
    onChange(min && { min, max }, IMMEDIATE)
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
