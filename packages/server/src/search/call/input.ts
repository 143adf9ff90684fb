import { nearestName, type Field, type Path, type Plan } from '@qbe-kit/core'
import type { Settings } from '../settings.ts'
import { refuseInput } from './refuse-input.ts'
import { checkWeight } from './weight.ts'

export type Input = Readonly<Record<string, unknown>>

export type CallName = 'find' | 'screen' | 'count' | 'facets' | 'suggest' | 'stream'

const SHARED = ['criteria', 'timeZone']
const PAGED = [...SHARED, 'orderBy', 'limit', 'cursor', 'page', 'direction']

/** The keys that each call takes. A misspelt `criteria` must not become "no filter". */
export const INPUT_KEYS: Record<CallName, readonly string[]> = {
  find: PAGED,
  screen: [...PAGED, 'facets', 'facetLimit'],
  count: [...SHARED, 'cursor'],
  facets: [...SHARED, 'names', 'limit', 'cursor'],
  suggest: [...SHARED, 'name', 'text', 'limit'],
  stream: [...SHARED, 'orderBy'],
}

/** A call passes over another call's keys, and the `issues` that `fromSearchParams` returns. */
export const KNOWN_KEYS: ReadonlySet<string> = new Set([
  ...Object.values(INPUT_KEYS).flat(),
  'issues',
])

export function readInput(raw: unknown, call: CallName): Input {
  const input = raw ?? {}
  if (typeof input !== 'object' || Array.isArray(input)) {
    refuseInput([], 'invalid_type', 'Expected an object such as { criteria }.')
  }
  const unknown = Object.keys(input).find((key) => !KNOWN_KEYS.has(key))
  if (unknown !== undefined) {
    const meant = nearestName(unknown, INPUT_KEYS[call])
    refuseInput(
      [unknown.slice(0, 60)],
      'unknown_name',
      `${call} takes only: ${INPUT_KEYS[call].join(', ')}.${meant ? ` Did you mean ${meant}?` : ''}`,
    )
  }
  return input as Input
}

export function planOf({ qbe, limits }: Settings, input: Input, now: number | undefined): Plan {
  const max = limits.listLength
  for (const key of ['names', 'facets']) {
    const names = input[key]
    if (!Array.isArray(names) || names.length <= max) continue
    const message = `At most ${max} values in a list are allowed (the listLength limit).`
    refuseInput([key], 'limit_exceeded', message, { limit: 'listLength', max })
  }
  const { criteria, orderBy, timeZone } = input
  const plan = qbe.plan({ criteria, orderBy, timeZone, now }, limits)
  checkWeight(plan, limits)
  return plan
}

export function readLimit(
  { limits }: Settings,
  input: Input,
  fallback: number,
  key = 'limit',
): number {
  const limit = input[key] ?? Math.min(fallback, limits.pageSize)
  if (typeof limit !== 'number' || !Number.isInteger(limit) || limit < 1) {
    refuseInput([key], 'invalid_integer', 'Expected a whole number above 0.')
  }
  if (limit <= limits.pageSize) return limit
  const message = `At most ${limits.pageSize} at a time are allowed (the pageSize limit).`
  return refuseInput([key], 'limit_exceeded', message, {
    limit: 'pageSize',
    max: limits.pageSize,
  })
}

export function fieldsWith({ qbe }: Settings, ability: 'facet' | 'suggest'): Field[] {
  return [...qbe.fields.values()].filter(({ about }) => about[ability])
}

const IN_RELATION =
  ' A relation only filters: to count or suggest by a related name, declare a reference.'

export function readField(
  settings: Settings,
  ability: 'facet' | 'suggest',
  name: unknown,
  path: Path,
): Field {
  const field = typeof name === 'string' ? settings.qbe.fields.get(name) : undefined
  // A page asks a reference's facet for the names of its keys, which its suggestions give anyway.
  if (field?.about[ability] || (field?.about.labelled && field.about.suggest)) return field
  const isInRelation =
    typeof name === 'string' && settings.qbe.fields.get(name.split('.')[0] ?? '')?.nested
  const able = fieldsWith(settings, ability).map(({ about }) => about.name)
  const message = `Expected a helper with ${ability}: ${able.join(', ') || 'there is none'}.${isInRelation ? IN_RELATION : ''}`
  return refuseInput(path, field ? 'not_supported' : 'unknown_name', message)
}
