import type { Order } from '../criteria/check-search.ts'
import { toCriteria, type Checkable, type Entry, type Group, type Test } from '../criteria/tree.ts'
import { SORT, WHERE } from './names.ts'

/** Undefined stands for a parameter that would not read back as it was. */
type Parameter = readonly [name: string, text: string] | undefined

export function writeSearchParams(
  group: Group<Checkable>,
  order: Order<Checkable>,
  prefix: string,
): URLSearchParams {
  const params = new URLSearchParams()
  const rest: Entry<Checkable>[] = []
  for (const entry of group) {
    const flat = writeEntry(entry, prefix)
    if (flat.every((parameter) => parameter !== undefined)) {
      for (const [name, text] of flat) params.append(name, text)
    } else {
      rest.push(entry)
    }
  }
  if (rest.length > 0) params.append(prefix + WHERE, JSON.stringify(toCriteria(rest)))
  for (const [{ about }, descending] of order) {
    params.append(prefix + SORT, (descending ? '-' : '') + about.name)
  }
  return params
}

function writeEntry(entry: Entry<Checkable>, prefix: string): Parameter[] {
  if (entry.kind !== 'field') return [undefined]
  return writeTest(entry.field, entry.test, prefix + entry.field.about.name)
}

function writeTest(field: Checkable, test: Test<Checkable>, name: string): Parameter[] {
  const { type, options } = field.about
  const write = (key: string, value: unknown): Parameter => {
    const losesType = type === 'any' && !options && typeof value !== 'string'
    const text = String(value)
    return losesType || /\p{Surrogate}/u.test(text) ? undefined : [key, text]
  }
  switch (test.kind) {
    case 'range':
      return test.bounds.map(([bound, { given }]) => write(`${name}.${bound}`, given))
    case 'missing':
      return [[`${name}.missing`, String(test.missing)]]
    case 'not':
      return writeTest(field, test.test, `${name}.not`)
    case 'related':
      return test.group.flatMap((entry) => writeEntry(entry, `${name}.`))
    default:
      return test.values.map(({ given }) =>
        write(test.kind === 'all' ? `${name}.all` : name, given),
      )
  }
}
