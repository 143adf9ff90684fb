import type { Limits } from '../description.ts'
import type { Issue } from '../error.ts'
import { expected, Refusal } from '../values/refusal.ts'
import { zoneFormat } from '../values/time.ts'
import { checkGroup } from './check-criteria.ts'
import { Checker, isBlank, unknownName } from './checker.ts'
import type { Checkable, Fields, Group } from './tree.ts'
import type { OrderOf } from './types.ts'

/** A search as it arrives, before anything is known about it. */
export interface UncheckedSearch {
  readonly criteria?: unknown
  readonly orderBy?: unknown
  readonly timeZone?: unknown
  /** What relative dates count from, in milliseconds since 1970. Default: the present. */
  readonly now?: number
}

/** Whether each field is descending, most significant first. */
export type Order<Field> = ReadonlyMap<Field, boolean>

export interface CheckedSearch<Field> {
  readonly group: Group<Field>
  readonly order: Order<Field>
  readonly timeZone: string
  /** What its relative dates count from, if it has any. */
  readonly now: number | undefined
  readonly issues: Issue[]
}

export function checkSearch<Field extends Checkable>(
  fields: Fields<Field>,
  limits: Limits,
  { criteria, orderBy, timeZone, now }: UncheckedSearch,
): CheckedSearch<Field> {
  const checker = new Checker(limits)
  if (typeof now === 'number') checker.now = now
  if (typeof timeZone === 'string' && zoneFormat(timeZone)) {
    checker.timeZone = timeZone
  } else if (!isBlank(timeZone)) {
    const what = 'an IANA time zone such as Europe/Berlin'
    checker.refuse(['timeZone'], expected('invalid_time_zone', what, timeZone))
  }
  const group = checkGroup(fields, criteria, { checker, path: ['criteria'], depth: 0 })
  const order = checkOrder(fields, orderBy, checker)
  return {
    group,
    order,
    timeZone: checker.timeZone,
    now: checker.isRelative ? checker.now : undefined,
    issues: checker.issues,
  }
}

function checkOrder<Field extends Checkable>(
  fields: Fields<Field>,
  raw: unknown,
  checker: Checker,
): Order<Field> {
  const order = new Map<Field, boolean>()
  checker.list(raw, ['orderBy']).forEach((term, at) => {
    const [name, descending = false, ...extra] = (Array.isArray(term) ? term : [term]) as unknown[]
    const field = typeof name === 'string' ? fields.get(name) : undefined
    const refuse = (refusal: Refusal): void => checker.refuse(['orderBy', at], refusal)
    if (typeof name !== 'string' || typeof descending !== 'boolean' || extra.length > 0) {
      refuse(expected('invalid_type', "'name' or ['name', true] in the list", term))
    } else if (!field) {
      const sortable = [...fields.values()].filter(({ about }) => about.order)
      refuse(
        unknownName(
          name,
          sortable.map(({ about }) => about.name),
        ),
      )
    } else if (!field.about.order) {
      refuse(new Refusal('not_supported', `"${name}" has no order.`))
    } else if (!order.has(field)) {
      order.set(field, descending)
    }
  })
  return order
}

export function toOrderBy(order: Order<Checkable>): OrderOf {
  return Array.from(order, ([{ about }, descending]) =>
    descending ? [about.name, true] : about.name,
  )
}
