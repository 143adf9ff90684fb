import type { Limits } from '../description.ts'
import type { Issue, Path } from '../error.ts'
import { cleanText } from '../values/clean-text.ts'
import { expected, Refusal, shorten } from '../values/refusal.ts'

export const DEFAULT_LIMITS: Limits = {
  textLength: 1000,
  listLength: 1000,
  depth: 8,
  conditions: 200,
}

const LIMIT_UNITS: Record<keyof Limits, string> = {
  textLength: 'characters',
  listLength: 'values in a list',
  depth: 'levels of nesting',
  conditions: 'conditions',
}

/** An answer to bad input should not be larger than the input. */
const MAX_ISSUES = 20

/** The state of one pass over a call's input. */
export class Checker {
  readonly issues: Issue[] = []
  readonly limits: Limits
  timeZone = 'UTC'
  now: number = Date.now()
  /** Some date was relative to `now`. */
  isRelative = false
  /** Counts on past the issues that are kept. */
  refusals = 0
  conditions = 0

  constructor(limits: Limits) {
    this.limits = limits
  }

  refuse(path: Path, { issue }: Refusal): void {
    if (++this.refusals > MAX_ISSUES) return
    const shown = path.map((step) => (typeof step === 'string' ? shorten(step) : step))
    this.issues.push({ path: shown, ...issue })
  }

  within(limit: keyof Limits, size: number, path: Path): boolean {
    const max = this.limits[limit]
    if (size <= max) return true
    const message = `At most ${max} ${LIMIT_UNITS[limit]} are allowed (the ${limit} limit).`
    this.refuse(path, new Refusal('limit_exceeded', message, { limit, max }))
    return false
  }

  /** The items of a list, or none after a refusal. */
  list(raw: unknown, path: Path): readonly unknown[] {
    if (Array.isArray(raw)) return this.within('listLength', raw.length, path) ? raw : []
    if (!isBlank(raw)) this.refuse(path, expected('invalid_type', 'a list', raw))
    return []
  }
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

export function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return cleanText(value) === ''
  if (Array.isArray(value)) return value.length === 0
  return isRecord(value) ? Object.keys(value).length === 0 : value === undefined || value === null
}

export function unknownName(name: unknown, known: Iterable<string>): Refusal {
  return expected('unknown_name', `one of these names: ${[...known].join(', ') || 'none'}`, name)
}
