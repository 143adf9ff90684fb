import type { FieldDescription, QueryToken } from '@qbe-kit/core'
import type { Setup } from '../../form/context.ts'
import { ordersOf } from '../../parts/sort.tsx'
import { completes } from './values.ts'

/** One line of the list under the box. */
export interface Completion {
  readonly text: string
  readonly hint?: string
  /** Takes the place of the line from `start` to `end`. A final space finishes the filter. */
  readonly insert: string
  readonly start: number
  readonly end: number
  /** The value in `insert`, as it is written there. */
  readonly item?: string
}

const pathsOf = (fields: readonly FieldDescription[], parent = ''): [string, FieldDescription][] =>
  fields.flatMap((field) =>
    field.fields
      ? pathsOf(field.fields, `${parent}${field.name}.`)
      : [[parent + field.name, field]],
  )

/** The names that complete a word, or what follows `has:` or `sort:`. */
export function completeName(
  line: string,
  token: QueryToken,
  { fields, messages }: Setup,
): Completion[] {
  const { kind, value, start, end } = token
  const filters = pathsOf(fields).filter(([, field]) => field.control !== 'search')
  const typed = value.replace(/^-/, '')
  const head = line.slice(start, end - typed.length)
  const named = filters.filter(
    ([name, field]) => completes(name, typed) || completes(messages.label(field), typed),
  )
  if (kind === 'text') {
    if (typed.length < 2) return []
    return named.map(([name, field]) => ({
      start,
      end,
      text: `${name}:`,
      hint: messages.label(field),
      insert: `${head}${name}:`,
    }))
  }
  if (kind === 'has') {
    return named
      .filter(([, field]) => field.missing)
      .map(([name, field]) => ({
        start,
        end,
        text: messages.label(field),
        insert: `${head}${name} `,
      }))
  }
  return named.flatMap(([, field]) =>
    ordersOf([field]).map((order) => ({
      start,
      end,
      text: messages.order(messages.label(field), order.startsWith('-'), field),
      insert: `sort:${order} `,
    })),
  )
}
