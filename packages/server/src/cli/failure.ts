import { QbeError } from '@qbe-kit/core'
import { isTransient } from '@qbe-kit/pg'

export const EXIT = {
  ok: 0,
  failed: 1,
  usage: 2,
  connection: 3,
  rewrite: 4,
  interrupted: 130,
} as const

/** A failure that needs one line and no stack. */
export class CliError extends Error {
  readonly code: keyof typeof EXIT

  constructor(code: keyof typeof EXIT, message: string) {
    super(message)
    this.code = code
  }
}

export function messageOf(error: unknown): string {
  // Node reports a host whose every address failed as an AggregateError with no message.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ')
  return oneLine(error instanceof Error ? error.message : String(error))
}

/** Names and values from the database must not be able to drive the terminal. */
export const oneLine = (text: string): string => text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, ' ').trim()

export function toCliError(error: unknown): CliError {
  if (error instanceof CliError) return error
  const message = messageOf(error)
  if (error instanceof QbeError && /^invalid_/.test(error.code))
    return new CliError('usage', message)
  return new CliError(isTransient(error) ? 'connection' : 'failed', message)
}
