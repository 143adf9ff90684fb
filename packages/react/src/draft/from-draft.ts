import type { AnyCriteria, FieldDescription, Issue, SearchState } from '@qbe-kit/core'
import { findField, isBlank, keyOf, takesValue, UNTOUCHED, type Draft } from './draft.ts'

type Fields = readonly FieldDescription[]

/** The search that a draft stands for, not yet checked. */
export function fromDraft(draft: Draft, fields: Fields): SearchState {
  const examples = filledRows(draft, fields).map((row) => rowCriteria(draft, fields, row))
  return {
    criteria: examples.length > 1 ? { $or: examples } : (examples[0] ?? {}),
    orderBy: (draft.sort.match(/[^,]+/g) ?? []).map((term) =>
      term.startsWith('-') ? [term.slice(1), true] : term,
    ),
  }
}

export function rowCriteria(draft: Draft, fields: Fields, row: string): AnyCriteria {
  const shown = groupCriteria(draft, fields, row)
  const kept = draft.kept[row] ?? {}
  const both = Object.keys(shown).filter((name) => Object.hasOwn(kept, name))
  if (both.length === 0) return { ...shown, ...kept }
  const $and = [kept.$and ?? [], both.map((name) => ({ [name]: kept[name] }))].flat()
  return { ...kept, ...shown, $and }
}

export function criterionAt(draft: Draft, field: FieldDescription, key: string): unknown {
  const { operator, value } = draft.entries[key] ?? UNTOUCHED
  if (!takesValue(operator)) return { missing: operator === 'missing' }
  const operand = field.fields ? groupCriteria(draft, field.fields, key) : value
  if (isBlank(operand)) return undefined
  if (operator === 'all') return { all: [operand].flat() }
  return operator === 'not' ? { not: operand } : operand
}

function groupCriteria(draft: Draft, fields: Fields, parent: string): AnyCriteria {
  return Object.fromEntries(
    fields
      .map((field) => [field.name, criterionAt(draft, field, keyOf(parent, field.name))] as const)
      .filter(([, criterion]) => criterion !== undefined),
  )
}

const filledRows = (draft: Draft, fields: Fields): string[] =>
  draft.rows.filter((row) => !isBlank(rowCriteria(draft, fields, row)))

/** The key of the control that an issue of the draft's search is about, if there is one. */
export function locate({ path }: Issue, draft: Draft, fields: Fields): string | undefined {
  const rows = filledRows(draft, fields)
  const isAlternative = rows.length > 1 && path[1] === '$or'
  const row = isAlternative ? rows[Number(path[2])] : (rows[0] ?? draft.rows[0])
  if (path[0] !== 'criteria' || row === undefined) return undefined
  let key = row
  let within: Fields | undefined = fields
  for (const step of path.slice(isAlternative ? 3 : 1).filter((name) => name !== 'not')) {
    const field = findField(within, String(step))
    if (!field) break
    key = keyOf(key, field.name)
    within = field.fields
  }
  return key === row ? undefined : key
}
