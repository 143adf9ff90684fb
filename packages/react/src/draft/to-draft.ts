import type { AnyCriteria, FieldDescription, OrderOf, SearchState } from '@qbe-kit/core'
import { findField, isList, isRecord, keyOf, operatorsOf } from './draft.ts'
import type { ControlValue, Draft, Entry, Operator, Shape } from './draft.ts'

/** The fields on show, and what the control at each key can hold. */
export interface Layout {
  readonly fields: readonly FieldDescription[]
  readonly shapeOf: (field: FieldDescription, key: string) => Shape
  readonly maxRows: number
  readonly operators: boolean
}

type Keyed = [key: string, entry: Entry]

export const toSort = (orderBy: OrderOf): string =>
  orderBy.map((term) => (typeof term === 'string' ? term : (term[1] ? '-' : '') + term[0])).join()

/** Lays checked criteria out over the controls. What does not fit one is kept whole. */
export function toDraft({ criteria, orderBy }: SearchState, layout: Layout): Draft {
  const { $or, ...others } = criteria
  const isRows = Array.isArray($or) && $or.length <= layout.maxRows && !Object.keys(others)[0]
  const entries: Keyed[] = []
  const kept: Record<string, AnyCriteria> = {}
  const rows = (isRows ? ($or as AnyCriteria[]) : [criteria]).map((example, at) => {
    const row = `r${at}`
    for (const [name, criterion] of Object.entries(example)) {
      const placed = place(layout, layout.fields, row, [name, criterion])
      if (placed) entries.push(...placed)
      else kept[row] = { ...kept[row], [name]: criterion }
    }
    return row
  })
  return { rows, sort: toSort(orderBy), entries: Object.fromEntries(entries), kept }
}

function place(
  layout: Layout,
  fields: readonly FieldDescription[],
  parent: string,
  [name, criterion]: [string, unknown],
): Keyed[] | undefined {
  const field = findField(fields, name)
  const key = keyOf(parent, name)
  const [operator, operand] = splitOperator(criterion)
  if (!field || !(layout.operators ? operatorsOf(field) : ['is']).includes(operator)) return
  if (operand === undefined) return [[key, { operator }]]
  const nested = field.fields
  if (!nested) {
    const value = fit(field, layout.shapeOf(field, key), operand)
    return value === undefined ? undefined : [[key, { operator, value }]]
  }
  // One related row must meet all of these, so they are shown together or not at all.
  const parts = Object.entries(operand as AnyCriteria).map((of) => place(layout, nested, key, of))
  return parts.every((part) => part !== undefined)
    ? [[key, { operator }], ...parts.flat()]
    : undefined
}

function splitOperator(criterion: unknown): [Operator, unknown?] {
  if (!isRecord(criterion)) return ['is', criterion]
  if ('missing' in criterion) return [criterion.missing ? 'missing' : 'present']
  if ('not' in criterion) return ['not', criterion.not]
  // A relation may have a field called `all`, but it takes no such operator.
  return isList(criterion.all) ? ['all', criterion.all] : ['is', criterion]
}

function fit(field: FieldDescription, shape: Shape, operand: unknown): ControlValue {
  const isRange = isRecord(operand)
  if (isRange && splitOperator(operand)[0] !== 'is') return undefined
  if (shape === 'any') return operand as ControlValue
  const values = (isRange ? Object.values(operand) : [operand].flat()) as string[]
  if (shape === 'list') return isRange ? undefined : values
  // A date input has no room for a time.
  if (/^date(-range)?$/.test(field.control) && values.some((one) => /^now|h$|:/.test(one))) return
  if (isRange) return shape === 'range' ? operand : undefined
  const [value, another] = values
  if (another !== undefined) return undefined
  return shape === 'range' ? { min: value, max: value } : value
}
