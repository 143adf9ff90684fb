import type { Issue, IssueCode } from '../error.ts'

/** An issue that does not know its path yet. Returned, not thrown: stack traces are costly. */
export class Refusal {
  readonly issue: Omit<Issue, 'path'>

  constructor(code: IssueCode, message: string, params?: Issue['params']) {
    this.issue = { code, message, ...(params && { params }) }
  }
}

const MAX_SHOWN = 60

export function shorten(text: string): string {
  return text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}…` : text
}

export function expected(
  code: IssueCode,
  what: string,
  value: unknown,
  params?: Issue['params'],
): Refusal {
  const received = nameOf(value)
  const shown = typeof value === 'string' ? JSON.stringify(received) : received
  return new Refusal(code, `Expected ${what}, got ${shown}.`, { received, ...params })
}

function nameOf(value: unknown): string {
  if (Object(value) !== value) return shorten(String(value))
  return Array.isArray(value) ? 'a list' : 'an object'
}
