import { resolveDate, type Bucket, type FacetValue, type Primitive } from '@qbe-kit/core'
import { useState, type KeyboardEvent, type ReactNode } from 'react'
import { RangeControl } from '../controls/range.tsx'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { useSetup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { useSearchMessages } from '../search/context.ts'
import { formatCount } from '../text/count.ts'
import { describeCriterion } from '../text/describe-criteria.ts'
import { isNumeric } from '../text/form-messages.ts'
import { isSameRange, overlaps } from './buckets.ts'
import { FacetFailure } from './listing.tsx'
import { Slider } from './slider.tsx'
import { useQbeFacet } from './use-facet.ts'

/** A range under a bar for each bucket. The bars are one tab stop, and a press picks a bucket. */
export function HistogramControl(props: ControlProps): ReactNode {
  const { field, onChange, labelId } = props
  const setup = useSetup()
  const messages = useSearchMessages()
  const { facet, isStale, error } = useQbeFacet(field.name)
  const [focused, setFocused] = useState(0)
  const given = (props.value ?? {}) as Partial<Record<string, Primitive>>
  const timeZone = useBrowserValue(() => setup.timeZone, 'UTC')
  const range = Object.fromEntries(
    Object.entries(given).map(([bound, at]) => [
      bound,
      typeof at === 'string' ? resolveDate(at, timeZone) : at,
    ]),
  )
  const buckets = (facet?.values ?? []) as FacetValue<Bucket>[]
  const accuracy = facet?.accuracy ?? 'exact'
  const last = buckets.at(-1)?.value
  const tallest = Math.max(1, ...buckets.map(({ count }) => count))
  const slides = isNumeric(field) && buckets.length > 1
  const isEmpty = facet?.values.length === 0
  return (
    <div className="qbe-facet" data-stale={isStale}>
      {isEmpty && <p className="qbe-hint">{messages.noValues}</p>}
      <div
        hidden={isEmpty}
        className="qbe-histogram"
        role="toolbar"
        aria-labelledby={labelId}
        onKeyDown={moveFocus}
      >
        {buckets.map(({ value, count }, at) => {
          const total = messages.resultCount(
            formatCount({ count, accuracy }, setup.locale),
            count,
            accuracy,
          )
          const label = messages.filter(describeCriterion(value, field, setup), total)
          const isPressed = isSameRange(range, value)
          return (
            <button
              key={at}
              type="button"
              title={label}
              aria-label={label}
              aria-pressed={isPressed}
              data-within={overlaps(range, value, isNumeric(field))}
              tabIndex={at === Math.min(focused, buckets.length - 1) ? 0 : -1}
              onFocus={() => setFocused(at)}
              onClick={() => onChange(isPressed ? undefined : value, IMMEDIATE)}
            >
              <span style={{ height: `${count && Math.max(6, (100 * count) / tallest)}%` }} />
            </button>
          )
        })}
      </div>
      {slides && <Slider {...props} buckets={buckets.map(({ value }) => value)} />}
      <div className="qbe-axis" hidden={isEmpty} aria-hidden>
        {[buckets[0]?.value.min, last?.max ?? last?.lt].map((end, at) => (
          <span key={at}>{end !== undefined && describeCriterion(end, field, setup)}</span>
        ))}
      </div>
      <RangeControl {...props} />
      {error && <FacetFailure />}
    </div>
  )
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const bars = [...event.currentTarget.querySelectorAll('button')]
  const at = bars.indexOf(event.target as HTMLButtonElement)
  const forward = getComputedStyle(event.currentTarget).direction === 'rtl' ? -1 : 1
  const to = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: bars.length - 1 }[
    event.key
  ]
  if (to === undefined) return
  event.preventDefault()
  bars[to]?.focus()
}
