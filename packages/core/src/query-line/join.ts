import { isRecord } from '../criteria/checker.ts'
import { BOUNDS } from '../criteria/tree.ts'
import type { AnyCriteria } from '../criteria/types.ts'
import type { FieldDescription } from '../description.ts'

/** Adds one checked filter to criteria. What cannot share its field's criterion goes in `$and`. */
export function addFilter(
  criteria: AnyCriteria,
  field: FieldDescription,
  criterion: unknown,
): AnyCriteria {
  const { name } = field
  const joined = Object.hasOwn(criteria, name) ? join(field, criteria[name], criterion) : criterion
  if (joined !== undefined) return { ...criteria, [name]: joined }
  return { ...criteria, $and: [criteria.$and ?? [], { [name]: criterion }].flat() }
}

const union = (first: unknown, second: unknown): unknown[] => [...new Set([first, second].flat())]

const isOne = (value: unknown): boolean => !isRecord(value) && [value].flat().length === 1

const isRange = (value: unknown): value is AnyCriteria =>
  isRecord(value) && BOUNDS.some((bound) => bound in value)

function join(field: FieldDescription, first: unknown, second: unknown): unknown {
  const [a, b] = [first, second].map((one) => (isRecord(one) ? one : undefined))
  if (field.fields) return a && b && joinRelated(field.fields, a, b)
  if (a?.not !== undefined && b?.not !== undefined) {
    return isRecord(a.not) || isRecord(b.not) ? undefined : { not: union(a.not, b.not) }
  }
  if (isRange(a) && isRange(b)) {
    // The later of two bounds on one side holds.
    const { min, gt, max, lt } = a
    const low = 'min' in b || 'gt' in b ? {} : { min, gt }
    return { ...low, ...('max' in b || 'lt' in b ? {} : { max, lt }), ...b }
  }
  if (field.all) {
    const had = a?.all ?? (isOne(first) ? first : undefined)
    if (had === undefined || !isOne(second)) return undefined
    const all = union(had, second)
    return all.length > 1 ? { all } : first
  }
  if (a || b) return undefined
  if (field.control === 'search') {
    return typeof first === 'string' && typeof second === 'string'
      ? `${first} ${second}`
      : undefined
  }
  // A row has one value here, so asking for both could only find nothing.
  const either = union(first, second)
  return either.length > 1 ? either : first
}

/** Conditions on one relation are about the same related row. */
function joinRelated(
  fields: readonly FieldDescription[],
  first: AnyCriteria,
  second: AnyCriteria,
): unknown {
  const field = fields.find(({ name }) => Object.hasOwn(second, name))
  if (!field || 'not' in first || 'missing' in first) return undefined
  return addFilter(first, field, second[field.name])
}
