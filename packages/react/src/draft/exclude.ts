import type { AnyCriteria, Primitive } from '@qbe-kit/core'
import { FIRST_ROW, isList, isRecord, keyOf, UNTOUCHED, type Draft } from './draft.ts'

// A field has one operator. So a value that is excluded while others are included is a criterion
// of its own, under `$and`, which is also how `tags=a&tags.not=b` is read.

const partsOf = (draft: Draft): AnyCriteria[] =>
  (draft.kept[FIRST_ROW]?.$and ?? []) as AnyCriteria[]

function excludedBy(part: AnyCriteria, name: string): Primitive[] {
  const criterion = part[name]
  const not = isRecord(criterion) && Object.keys(part).length === 1 ? criterion.not : undefined
  return not === undefined || isRecord(not) ? [] : ([not].flat() as Primitive[])
}

/** The values of a field that are excluded apart from its control. */
export const excludedApart = (draft: Draft, name: string): Primitive[] =>
  partsOf(draft).flatMap((part) => excludedBy(part, name))

export function setExcluded(
  draft: Draft,
  name: string,
  value: Primitive,
  isExcluded: boolean,
): Draft {
  const key = keyOf(FIRST_ROW, name)
  const { operator, value: held } = draft.entries[key] ?? UNTOUCHED
  const without = (values: readonly Primitive[]): Primitive[] =>
    values.filter((other) => other !== value)
  const parts = partsOf(draft).flatMap((part) => {
    const values = excludedBy(part, name)
    return values.includes(value) ? without(values).map((not) => ({ [name]: { not } })) : [part]
  })
  const others = without(isList(held) ? held : [])
  let entry = others.length > 0 ? { operator, value: others } : UNTOUCHED
  if (isExcluded && (operator === 'not' || others.length === 0)) {
    entry = { operator: 'not', value: [...others, value] }
  } else if (isExcluded) {
    parts.push({ [name]: { not: value } })
  }
  const { $and, ...kept } = draft.kept[FIRST_ROW] ?? {}
  return {
    ...draft,
    entries: { ...draft.entries, [key]: entry },
    kept: { ...draft.kept, [FIRST_ROW]: parts.length > 0 ? { ...kept, $and: parts } : kept },
  }
}
