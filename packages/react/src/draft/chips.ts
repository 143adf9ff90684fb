import type { AnyCriteria, FieldDescription, QbeModel } from '@qbe-kit/core'
import { describeCriteria, type Wording } from '../text/describe-criteria.ts'
import { isList, keyOf, takesValue, UNTOUCHED, type Draft, type Entry } from './draft.ts'
import { criterionAt } from './from-draft.ts'

/** One active filter, and the draft without it. */
export interface Chip {
  readonly id: string
  readonly text: string
  /** The field whose control shows it too, if one does. */
  readonly field?: FieldDescription
  readonly remove: (draft: Draft) => Draft
}

/** A longer list is one chip. */
const MAX_CHIPS_PER_FIELD = 8

export function chipsOf(
  draft: Draft,
  fields: readonly FieldDescription[],
  row: string,
  setup: Wording & { readonly model: QbeModel },
): Chip[] {
  // A filter may be on a field that is not on show.
  const describe = (criteria: AnyCriteria): string =>
    describeCriteria(criteria, setup.model.describe().fields, setup)
  const shown = fields.flatMap((field): Chip[] => {
    const key = keyOf(row, field.name)
    const entry = draft.entries[key] ?? UNTOUCHED
    const { operator, value } = entry
    const chip = (id: string, criterion: unknown, rest?: Entry): Chip => ({
      id,
      field,
      text: describe({ [field.name]: criterion }),
      remove: (from) => replaceEntry(from, key, rest),
    })
    if (!takesValue(operator) || !isList(value) || value.length > MAX_CHIPS_PER_FIELD) {
      const criterion = criterionAt(draft, field, key)
      return criterion === undefined ? [] : [chip(key, criterion)]
    }
    return [...new Set(value)].map((one) => {
      const others = value.filter((other) => other !== one)
      const rest = others.length > 0 ? { operator, value: others } : undefined
      return chip(key + JSON.stringify(one), operator === 'not' ? { not: one } : one, rest)
    })
  })

  const { $and = [], ...kept } = draft.kept[row] ?? {}
  const parts = $and as AnyCriteria[]
  const keptChip = (id: string, criteria: AnyCriteria, rest: AnyCriteria): Chip => ({
    id: `${row}:${id}`,
    text: describe(criteria),
    remove: (from) => ({ ...from, kept: { ...from.kept, [row]: rest } }),
  })
  return [
    ...shown,
    ...Object.keys(kept).map((name) => {
      const { [name]: criterion, ...rest } = draft.kept[row] ?? {}
      return keptChip(name, { [name]: criterion }, rest)
    }),
    ...parts.map((part, at) => {
      const others = parts.filter((other) => other !== part)
      return keptChip(String(at), part, others.length > 0 ? { ...kept, $and: others } : kept)
    }),
  ]
}

/** Also empties the fields of a relation. */
function replaceEntry(draft: Draft, key: string, entry: Entry | undefined): Draft {
  const others = Object.entries(draft.entries).filter(([name]) => !name.startsWith(`${key}/`))
  return { ...draft, entries: { ...Object.fromEntries(others), [key]: entry } }
}
