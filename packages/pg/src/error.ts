/** The stable codes of {@link DataError}. */
export type DataErrorCode =
  | 'pool_exhausted'
  | 'acquire_timeout'
  | 'connection_failed'
  | 'handshake_failed'
  | 'connection_lost'
  | 'connection_busy'
  | 'database_closed'
  | 'transaction_closed'
  | 'transaction_aborted'
  | 'no_rows'
  | 'too_many_rows'
  | 'invalid_row'
  | 'invalid_value'
  | 'invalid_argument'
  | 'unknown_type'
  | 'unknown_column'
  | 'empty_filter'

/**
 * A failure in the data layer. What PostgreSQL itself refuses stays pg's `DatabaseError`.
 *
 * @example
 * ```ts
 * import { DataError } from '@qbe-kit/pg'
 *
 * const isNotFound = (error: unknown) => error instanceof DataError && error.code === 'no_rows'
 * ```
 */
export class DataError extends Error {
  override readonly name = 'DataError'
  readonly code: DataErrorCode

  constructor(code: DataErrorCode, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

export function messageOf(error: unknown): string {
  // Node reports a host whose every address failed as an AggregateError with no message.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ')
  return error instanceof Error ? error.message : String(error)
}

/** Runs a user's callback whose failure must not disturb the connection that triggered it. */
export function callHook(name: string, hook: () => unknown): void {
  const warn = (error: unknown): void => process.emitWarning(`${name} failed: ${messageOf(error)}`)
  try {
    const result = hook()
    if (result instanceof Promise) result.catch(warn)
  } catch (error) {
    warn(error)
  }
}
