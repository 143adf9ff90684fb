import type { Bucket } from '@qbe-kit/core'
import type { CSSProperties, ReactNode } from 'react'
import type { ControlProps } from '../controls/types.ts'
import { useSetup } from '../form/context.ts'
import { useSearchMessages } from '../search/context.ts'
import { describeValue } from '../text/describe-criteria.ts'
import { isBefore, type Bounds } from './buckets.ts'

/** Two thumbs that stop at the edges of a histogram's bars. At either end there is no bound. */
export function Slider(props: ControlProps & { readonly buckets: readonly Bucket[] }): ReactNode {
  const { field, label, onChange, buckets } = props
  const setup = useSetup()
  const messages = useSearchMessages()
  const { min, gt, max, lt } = (props.value ?? {}) as Bounds
  const end = buckets.length
  const low = buckets.filter((bucket) => isBefore(bucket, { min, gt }, true)).length
  const high = end - buckets.filter((bucket) => isBefore({ max, lt }, bucket, true)).length

  // The thumbs keep a bar between them.
  function moveLow(to: number): void {
    const at = Math.min(to, high - 1)
    onChange(defined({ min: at > 0 ? buckets[at]?.min : undefined, max, lt }))
  }
  function moveHigh(to: number): void {
    const at = Math.max(to, low + 1)
    const last = at < end ? buckets[at - 1] : undefined
    onChange(defined({ min, gt, max: last?.max, lt: last?.lt }))
  }
  const thumbs = [
    [messages.lowest(label), low, min ?? gt, moveLow],
    [messages.highest(label), high, max ?? lt, moveHigh],
  ] as const
  const style = { '--qbe-low': low / end, '--qbe-high': high / end } as CSSProperties
  return (
    <div className="qbe-slider" style={style}>
      {thumbs.map(([name, at, bound, move], index) => (
        <input
          key={index}
          type="range"
          className="qbe-thumb"
          aria-label={name}
          aria-valuetext={bound === undefined ? messages.any : describeValue(bound, field, setup)}
          max={end}
          value={at}
          onChange={({ target }) => move(target.valueAsNumber)}
        />
      ))}
    </div>
  )
}

const defined = (bounds: Bounds): Bounds =>
  Object.fromEntries(Object.entries<unknown>(bounds).filter(([, bound]) => bound !== undefined))
