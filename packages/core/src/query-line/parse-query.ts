import { unknownName } from '../criteria/checker.ts'
import type { AnyCriteria, OrderOf, SearchState } from '../criteria/types.ts'
import type { FieldDescription, QbeDescription } from '../description.ts'
import type { Issue } from '../error.ts'
import { toModel, type CheckedState, type QbeModel } from '../model.ts'
import { addFilter } from './join.ts'
import { itemsOf, readValue } from './read-value.ts'
import { fieldsNamed, scanQuery, type QueryToken } from './scan.ts'

type Fields = readonly FieldDescription[]

const NO_BOX = 'There is no text search here. Write each filter as name:value.'
const NO_OR = 'OR joins words, not filters. For either of two values, write name:a,b.'

/**
 * Reads a line as people type it into GitHub's search. It never throws: a bad value is an issue
 * at its field, and the rest is kept. With `start`, the line adds to that search.
 *
 * @example
 * ```ts
 * import { parseQuery, type QbeDescription } from '@qbe-kit/core'
 *
 * declare const pages: QbeDescription
 * parseQuery(pages, 'red newt stars:>3 -status:draft sort:-stars')
 * // { criteria: { text: 'red newt', stars: { gt: 3 }, status: { not: 'draft' } },
 * //   orderBy: [['stars', true]], issues: [] }
 * ```
 */
export function parseQuery<TCriteria = AnyCriteria, Sortable extends string = string>(
  source: QbeModel<TCriteria, Sortable> | QbeDescription,
  line: string,
  start: Partial<SearchState<NoInfer<TCriteria>, NoInfer<Sortable>>> = {},
): CheckedState<TCriteria, Sortable> {
  const model = toModel(source as QbeModel)
  const { fields } = model.describe()
  const tokens = scanQuery(model, line)
  const first = model.check(start)
  const { issues } = first
  let { criteria } = first
  const refuse = (issue: Omit<Issue, 'path'>): unknown =>
    issues.push({ path: ['criteria'], ...issue })

  /** Each filter is checked alone, so that a bad one does not take its neighbours along. */
  function add([field, ...nested]: Fields, criterion: unknown, negated = false): void {
    if (!field) return
    const raw = nested.reduceRight((inner, { name }) => ({ [name]: inner }), criterion)
    const read = model.check({ criteria: { [field.name]: negated ? { not: raw } : raw } })
    issues.push(...read.issues)
    for (const good of Object.values(read.criteria)) criteria = addFilter(criteria, field, good)
  }

  const words = tokens.filter((token, at) => {
    const isJoint = /^(AND|OR)$/.test(token.value) && isBesideFilter(tokens, at)
    if (token.kind !== 'text') return false
    if (isJoint && token.value === 'OR') refuse({ code: 'invalid_query', message: NO_OR })
    return !isJoint
  })
  const text = words.map(({ value }) => value).join(' ')
  const box = fields.find(({ control }) => control === 'search')
  if (box) add([box], text)
  else if (text) refuse({ code: 'not_supported', message: NO_BOX })

  const order: OrderOf[number][] = []
  for (const { kind, negated, fields: named, value } of tokens) {
    const field = named.at(-1)
    if (field) add(named, readValue(field, value), negated)
    else if (kind === 'sort') order.push(...readOrder(fields, value, negated))
    else if (kind === 'has') {
      for (const name of itemsOf(value)) {
        const wanted = fieldsNamed(fields, name)
        // Through a relation, `-has:` is the complement of `has:`, as any other minus is.
        if (wanted[1]) add(wanted, { missing: false }, negated)
        else if (wanted[0]) add(wanted, { missing: negated })
        else refuse(unknownName(name, namesWithMissing(fields)).issue)
      }
    }
  }

  const state = model.check({ criteria, orderBy: order.length > 0 ? order : first.orderBy })
  return { ...state, issues: [...issues, ...state.issues] } as CheckedState<TCriteria, Sortable>
}

const isBesideFilter = (tokens: readonly QueryToken[], at: number): boolean =>
  [tokens[at - 1], tokens[at + 1]].some((token) => token && token.kind !== 'text')

const namesWithMissing = (fields: Fields): string[] =>
  fields.filter(({ missing }) => missing).map(({ name }) => name)

function readOrder(fields: Fields, text: string, negated: boolean): OrderOf {
  return itemsOf(text).flatMap((term) => {
    const name = term.replace(/^-/, '')
    return name ? [[fieldsNamed(fields, name)[0]?.name ?? name, (name !== term) !== negated]] : []
  })
}
