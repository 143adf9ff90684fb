import type { Path } from '../error.ts'
import { coerce } from '../values/coerce.ts'
import { isReversed } from '../values/is-reversed.ts'
import { expected, Refusal } from '../values/refusal.ts'
import { checkValue, checkValues } from './check-value.ts'
import { isBlank, isRecord, unknownName, type Checker } from './checker.ts'
import { BOUNDS } from './tree.ts'
import type { Bound, Checkable, Entry, Fields, Group, Test, Value } from './tree.ts'

/** Where the check stands. The depth limit is what bounds the recursion. */
interface Place {
  readonly checker: Checker
  readonly path: Path
  readonly depth: number
}

const step = (place: Place, key: string | number, levels = 0): Place => ({
  checker: place.checker,
  path: [...place.path, key],
  depth: place.depth + levels,
})

/** Prunes blanks from the leaves up. An entry with an issue anywhere in it is left out whole. */
export function checkGroup<Field extends Checkable>(
  fields: Fields<Field>,
  raw: unknown,
  place: Place,
): Group<Field> {
  const { checker, path } = place
  if (isBlank(raw) || !checker.within('depth', place.depth, path)) return []
  if (!isRecord(raw)) {
    checker.refuse(path, expected('invalid_type', 'an object of criteria by name', raw))
    return []
  }
  const group: Entry<Field>[] = []
  for (const key of Object.keys(raw)) {
    if (checker.conditions > checker.limits.conditions) break
    const before = checker.refusals
    const entry = checkEntry(fields, key, raw[key], place)
    if (entry && checker.refusals === before) group.push(entry)
  }
  return group
}

function checkEntry<Field extends Checkable>(
  fields: Fields<Field>,
  key: string,
  raw: unknown,
  parent: Place,
): Entry<Field> | undefined {
  const place = step(parent, key)
  const { checker, path } = place
  if (key === '$not') {
    const group = checkGroup(fields, raw, step(parent, key, 1))
    return group.length > 0 ? { kind: key, group } : undefined
  }
  if (key === '$and' || key === '$or') return checkGroups(fields, key, raw, place)
  const field = fields.get(key)
  if (!field) checker.refuse(path, unknownName(key, fields.keys()))
  const test = field && checkTest(field, raw, place)
  if (!test || !checker.within('conditions', ++checker.conditions, path)) return undefined
  return { kind: 'field', field, test }
}

function checkGroups<Field extends Checkable>(
  fields: Fields<Field>,
  kind: '$and' | '$or',
  raw: unknown,
  place: Place,
): Entry<Field> | undefined {
  const groups = place.checker
    .list(raw, place.path)
    .map((item, at) => checkGroup(fields, item, step(place, at, 1)))
    .filter((group) => group.length > 0)
  return groups.length > 0 ? { kind, groups } : undefined
}

function checkTest<Field extends Checkable>(
  field: Field,
  raw: unknown,
  place: Place,
): Test<Field> | undefined {
  const { checker, path } = place
  if (isRecord(raw)) return checkOperators(field, raw, place)
  if (field.nested) {
    const entry = checkGroups(field.nested, '$or', raw, place)
    return entry && { kind: 'related', group: [entry] }
  }
  const values = (Array.isArray(raw) ? checkValues : checkValue)(checker, field, raw, path)
  return values.length > 0 ? { kind: Array.isArray(raw) ? 'any' : 'one', values } : undefined
}

function checkOperators<Field extends Checkable>(
  field: Field,
  raw: Readonly<Record<string, unknown>>,
  place: Place,
): Test<Field> | undefined {
  const { checker, path } = place
  const { about, nested } = field
  const { not, missing, ...rest } = raw
  const tests: Test<Field>[] = []

  if (!isBlank(not) && checker.within('depth', place.depth + 1, [...path, 'not'])) {
    const test = checkTest(field, not, step(place, 'not', 1))
    if (test) tests.push({ kind: 'not', test })
  }
  if (!isBlank(missing)) {
    const flag = about.missing
      ? coerce({ ...about, type: 'boolean', options: undefined }, missing)
      : unsupported(field, 'missing')
    if (flag instanceof Refusal) checker.refuse([...path, 'missing'], flag)
    else tests.push({ kind: 'missing', missing: flag === true })
  }
  if (nested) {
    const group = checkGroup(nested, rest, { ...place, depth: place.depth + 1 })
    if (group.length > 0) tests.push({ kind: 'related', group })
  } else {
    tests.push(...checkComparisons(field, rest, place))
  }

  if (tests.length > 1) {
    const message = `Use one of ${tests.map(({ kind }) => kind).join(' and ')} here; $and joins several.`
    checker.refuse(path, new Refusal('conflicting_operators', message))
  }
  return tests[0]
}

function checkComparisons<Field extends Checkable>(
  field: Field,
  raw: Readonly<Record<string, unknown>>,
  { checker, path }: Place,
): Test<Field>[] {
  const tests: Test<Field>[] = []
  const bounds = new Map<Bound, Value>()
  for (const [key, operand] of Object.entries(raw)) {
    const at = [...path, key]
    const bound = BOUNDS.find((name) => name === key)
    if (!bound && key !== 'all') {
      const known =
        key === 'gte' ? 'min' : key === 'lte' ? 'max' : 'min, max, gt, lt, all, missing or not'
      checker.refuse(at, expected('unknown_operator', known, key))
    } else if (!(bound ? field.about.range : field.about.all)) {
      if (!isBlank(operand)) checker.refuse(at, unsupported(field, key))
    } else if (bound) {
      for (const value of checkValue(checker, field, operand, at)) bounds.set(bound, value)
    } else {
      const values = checkValues(checker, field, operand, at)
      if (values.length > 0) tests.push({ kind: 'all', values })
    }
  }
  if (bounds.size === 0) return tests

  const [min, gt, max, lt] = BOUNDS.map((bound) => bounds.get(bound))
  const [low, high] = [min ?? gt, max ?? lt]
  const extra = (min && gt) ?? (max && lt)
  if (extra) {
    const message = `Give ${extra === gt ? 'min or gt' : 'max or lt'}, not both.`
    checker.refuse(extra.path, new Refusal('conflicting_operators', message))
  } else if (
    low &&
    high &&
    isAlike(low, high) &&
    isReversed(field.about.type, low.absolute, high.absolute, checker.timeZone)
  ) {
    const params = { min: String(low.given), max: String(high.given) }
    const message = `The range starts at ${params.min}, which is beyond its end, ${params.max}.`
    checker.refuse(low.path, new Refusal('reversed_range', message, params))
  }
  return [...tests, { kind: 'range', bounds: [...bounds] }]
}

/** From a fixed date to a relative one, a saved range may run empty in time. That is no mistake. */
const isAlike = (a: Value, b: Value): boolean =>
  (a.given === a.absolute) === (b.given === b.absolute)

function unsupported({ about }: Checkable, operator: string): Refusal {
  return new Refusal('not_supported', `"${about.name}" does not take ${operator}.`)
}
