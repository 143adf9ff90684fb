import { isRecord } from '../criteria/checker.ts'
import type { AnyCriteria, SearchState } from '../criteria/types.ts'
import type { FieldDescription, QbeDescription } from '../description.ts'
import { toModel, type QbeModel } from '../model.ts'
import { parseQuery } from './parse-query.ts'
import { COMPARISONS } from './read-value.ts'

type Fields = readonly FieldDescription[]

/**
 * Writes a search as the line that {@link parseQuery} reads back. It is undefined for a search
 * that no line can say, such as one with `$or`, and for one with an issue.
 *
 * @example
 * ```ts
 * import { formatQuery, type QbeDescription } from '@qbe-kit/core'
 *
 * declare const pages: QbeDescription
 * formatQuery(pages, { criteria: { text: 'newt', stars: { min: 1, max: 5 } } }) // 'newt stars:1..5'
 * ```
 */
export function formatQuery<TCriteria = AnyCriteria, Sortable extends string = string>(
  source: QbeModel<TCriteria, Sortable> | QbeDescription,
  search: Partial<SearchState<NoInfer<TCriteria>, NoInfer<Sortable>>>,
): string | undefined {
  const model = toModel(source as QbeModel)
  const { fields } = model.describe()
  const { criteria, orderBy, issues } = model.check(search)
  if (issues.length > 0) return undefined

  const order = orderBy.map((term) => (typeof term === 'string' ? term : `-${term[0]}`)).join()
  const write = (text: string, filters: AnyCriteria): string =>
    [text, ...writeGroup(fields, filters, ''), order && `sort:${order}`].filter(Boolean).join(' ')
  const box = fields.find(({ control }) => control === 'search')?.name ?? ''
  const { [box]: text, ...filters } = criteria
  // Text that would be read as a filter is quoted after its helper's name.
  const lines = [...(typeof text === 'string' ? [write(text, filters)] : []), write('', criteria)]

  // The parser is the judge of what a line can say.
  const meaning = ({ criteria: group, orderBy: terms }: SearchState): string =>
    JSON.stringify([conditionsOf(fields, group), terms])
  return lines.find((line) => {
    const read = parseQuery(model, line)
    return read.issues.length === 0 && meaning(read) === meaning({ criteria, orderBy })
  })
}

const entriesOf = (group: AnyCriteria): [string, unknown][] =>
  Object.entries(group).flatMap(([name, criterion]) =>
    name === '$and' ? (criterion as AnyCriteria[]).flatMap(entriesOf) : [[name, criterion]],
  )

/** The same for criteria that differ only in order, repeats, `$and` or a list of one. */
function conditionsOf(fields: Fields, group: AnyCriteria): string[] {
  const conditions = entriesOf(group).flatMap(([name, criterion]) => {
    const nested = fields.find((field) => field.name === name)?.fields
    const all = !nested && isRecord(criterion) && (criterion.all as unknown[] | undefined)
    return (all || [criterion]).map((one) => JSON.stringify([name, plain(one, nested)]))
  })
  return [...new Set(conditions)].sort()
}

function plain(criterion: unknown, nested: Fields | undefined): unknown {
  if (!isRecord(criterion)) return [criterion].flat()
  if ('not' in criterion) return { not: plain(criterion.not, nested) }
  return nested ? conditionsOf(nested, criterion) : criterion
}

function writeGroup(fields: Fields, group: AnyCriteria, parent: string): string[] {
  return entriesOf(group).flatMap(([name, criterion]) => {
    const field = fields.find((one) => one.name === name)
    return field ? writeFilter(field, criterion, parent + name) : []
  })
}

function writeFilter(field: FieldDescription, criterion: unknown, name: string): string[] {
  if (!isRecord(criterion)) return [`${name}:${[criterion].flat().map(quote).join()}`]
  const { missing, not, all, min, max } = criterion
  if (missing !== undefined) return [`${missing ? '-' : ''}has:${name}`]
  if (not !== undefined) return writeFilter(field, not, name).map((term) => `-${term}`)
  if (field.fields) return writeGroup(field.fields, criterion, `${name}.`)
  if (Array.isArray(all)) return all.map((value) => `${name}:${quote(value)}`)
  if (min !== undefined && max !== undefined) return [`${name}:${quote(min)}..${quote(max)}`]
  return Object.entries(criterion).map(
    ([bound, value]) => `${name}:${COMPARISONS[bound as 'min']}${quote(value)}`,
  )
}

function quote(value: unknown): string {
  const text = String(value)
  return /^[<>=.]|^\*$|\.$|\.\.|[\s,"“”„]/.test(text)
    ? `"${text.replace(/["“”\\]/g, '\\$&')}"`
    : text
}
