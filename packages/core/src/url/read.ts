import { isBlank, isRecord } from '../criteria/checker.ts'
import { BOUNDS, type Checkable, type Fields } from '../criteria/tree.ts'
import type { AnyCriteria } from '../criteria/types.ts'
import type { Issue } from '../error.ts'
import { OPERATOR, SORT, WHERE } from './names.ts'

/** A query string, `URLSearchParams`, or the object that routers make of one. */
export type SearchParamsLike =
  | string
  | Iterable<readonly [string, string]>
  | Readonly<Record<string, string | readonly string[] | undefined>>

/** The dotted steps of a parameter's name that are still to be read, and its text. */
type Parameter = readonly [steps: readonly string[], text: string]

/** More than any allowed criteria need; it bounds the recursion here. */
const MAX_STEPS = 64

/** Gives the parameters the shape of criteria. Checking them is the next stage. */
export function readSearchParams(
  fields: Fields<Checkable>,
  source: SearchParamsLike,
  prefix: string,
): { criteria: AnyCriteria; orderBy: unknown[]; issues: Issue[] } {
  const byName = byFirstStep(
    pairsOf(source)
      .filter(([name, text]) => name.startsWith(prefix) && !isBlank(text))
      .map(([name, text]) => [name.slice(prefix.length).split('.', MAX_STEPS), text]),
  )
  const textsOf = (name: string): string[] => plainTexts(byName.get(name) ?? [])
  const issues: Issue[] = []
  const entries = readEntries(
    fields,
    [...byName].filter(([name]) => fields.has(name)),
  )
  for (const text of textsOf(WHERE)) {
    const json = parseJson(text)
    if (isRecord(json)) for (const entry of Object.entries(json)) entries.push(entry)
    else
      issues.push({
        path: ['criteria'],
        code: 'invalid_json',
        message: `"${WHERE}" is not a JSON object.`,
      })
  }
  const orderBy = textsOf(SORT)
    .flatMap((text) => text.split(','))
    .map((term) => term.trim())
    .map((term) => (term.startsWith('-') ? [term.slice(1), true] : term))
  return { criteria: joinEntries(entries), orderBy, issues }
}

function pairsOf(source: SearchParamsLike): (readonly [string, string])[] {
  if (typeof source === 'string') return [...new URLSearchParams(source)]
  if (Symbol.iterator in source) return [...source]
  return Object.entries(source).flatMap(([name, texts = []]) =>
    [texts].flat().map((text) => [name, text] as const),
  )
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function byFirstStep(parameters: readonly Parameter[]): Map<string, Parameter[]> {
  const groups = new Map<string, Parameter[]>()
  for (const [[first, ...steps], text] of parameters) {
    if (first === undefined) continue
    const group = groups.get(first) ?? []
    group.push([steps, text])
    groups.set(first, group)
  }
  return groups
}

const plainTexts = (parameters: readonly Parameter[]): string[] =>
  parameters.filter(([steps]) => steps.length === 0).map(([, text]) => text)

const oneOrMany = (texts: string[]): unknown => (texts.length === 1 ? texts[0] : texts)

function readEntries(
  fields: Fields<Checkable>,
  named: [string, Parameter[]][],
): [string, unknown][] {
  return named.flatMap(([name, parameters]) => {
    const field = fields.get(name)
    const criteria = field ? readCriteria(field, parameters) : [true]
    return criteria.map((criterion): [string, unknown] => [name, criterion])
  })
}

/** A name that comes twice, as in `tags=a&tags.not=b`, is joined with `$and`. */
function joinEntries(entries: [string, unknown][]): AnyCriteria {
  const first = new Map<string, unknown>()
  const more: unknown[] = []
  for (const [name, criterion] of entries) {
    if (first.has(name)) more.push({ [name]: criterion })
    else first.set(name, criterion)
  }
  if (more.length > 0) first.set('$and', [first.get('$and') ?? [], more].flat())
  return Object.fromEntries(first)
}

function readCriteria(field: Checkable, parameters: readonly Parameter[]): unknown[] {
  const operators = byFirstStep(parameters)
  const take = (operator: string): Parameter[] => {
    const taken = operators.get(operator) ?? []
    operators.delete(operator)
    return taken
  }
  const [chosen] = plainTexts(take(OPERATOR))
  if (chosen === 'missing' || chosen === 'present') return [{ missing: chosen === 'missing' }]

  const texts = plainTexts(parameters)
  const criteria: unknown[] = readNot(field, take('not'))
  if (texts.length > 0) {
    criteria.unshift(
      chosen === 'all' ? { all: texts } : field.about.list ? texts : oneOrMany(texts),
    )
  }
  const missing = take('missing').map(([, text]) => text)
  if (missing.length > 0) criteria.push({ missing: oneOrMany(missing) })
  if (field.nested) {
    if (operators.size > 0) criteria.push(joinEntries(readEntries(field.nested, [...operators])))
  } else {
    const bounds: [string, unknown][] = []
    for (const [operator, operands] of operators) {
      const values = operands.map(([, text]) => text)
      if (BOUNDS.some((bound) => bound === operator)) bounds.push([operator, oneOrMany(values)])
      else criteria.push({ [operator]: values })
    }
    if (bounds.length > 0) criteria.push(Object.fromEntries(bounds))
  }
  return chosen === 'not' ? criteria.map((not) => ({ not })) : criteria
}

function readNot(field: Checkable, parameters: readonly Parameter[]): unknown[] {
  return parameters.length === 0 ? [] : readCriteria(field, parameters).map((not) => ({ not }))
}
