import type { Settings } from '../settings.ts'
import { orderTag } from './cursor.ts'
import { frameOf } from './frame.ts'
import type { Segment } from './keyset.ts'
import { sortColumns } from './order.ts'

/** The order by the key alone. Unlike any other, it cannot depend on the criteria or the scope. */
export interface KeyOrder {
  readonly tag: string
  readonly fromStart: readonly Segment[]
}

const known = new WeakMap<Settings, KeyOrder>()

/** Its pages are the quickest to read, so it pays to work it out only once. */
export function keyOrderOf(settings: Settings): KeyOrder {
  let order = known.get(settings)
  if (!order) {
    const columns = sortColumns(settings, [])
    const frame = frameOf(settings, columns)
    order = { tag: orderTag(settings, [], String), fromStart: [{ conditions: [], columns, frame }] }
    known.set(settings, order)
  }
  return order
}
