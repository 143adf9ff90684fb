import type pg from 'pg'
import { DataError, messageOf } from './error.ts'

const OWN_CODES = /^(pool_exhausted|acquire_timeout|connection_failed|connection_lost)$/
// Connection exceptions, serialization and recovery conflicts, deadlock, too many connections,
// and a server that is stopping, starting or has closed an idle session.
const SQLSTATES = /^(0800\d|40001|40P01|53300|57P0[1235])$/
const NETWORK_CODES =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)(UNREACH|DOWN)|EAI_AGAIN|ENOTFOUND)$/
// pg gives these no code.
const PG_MESSAGES =
  /^(Connection terminated|timeout exceeded when trying to connect|timeout expired|Client has encountered a connection error)/

/** By shape, since a wrapped pool may come from another copy of pg. */
export function isServerError(error: unknown): error is pg.DatabaseError {
  return error instanceof Error && 'severity' in error && 'code' in error
}

function isNetworkError(error: unknown): boolean {
  if (!(error instanceof Error)) return false
  const { code = '', syscall } = error as NodeJS.ErrnoException
  return syscall === 'connect' || NETWORK_CODES.test(code) || PG_MESSAGES.test(error.message)
}

/** Whether the server closes the connection after this error. The severity may be translated. */
export function isFatal({ severity, code = '' }: pg.DatabaseError): boolean {
  return severity === 'FATAL' || severity === 'PANIC' || /^(57P0|25P0[34])/.test(code)
}

export function toConnectError(cause: unknown): Error {
  if (isServerError(cause)) return cause
  const code = isNetworkError(cause) ? 'connection_failed' : 'handshake_failed'
  return new DataError(code, `Could not connect to PostgreSQL: ${messageOf(cause)}`, { cause })
}

export function toLostError(cause: unknown): DataError {
  const message = `The connection to PostgreSQL was lost: ${messageOf(cause)}`
  return new DataError('connection_lost', message, { cause })
}

/**
 * Whether the same call may succeed later: the pool or the server was full, the connection was
 * refused or lost, the server was stopping or starting, or the transaction lost a conflict.
 * A write whose connection was lost may have been committed.
 *
 * @example
 * ```ts
 * import { isTransient } from '@qbe-kit/pg'
 *
 * const statusOf = (error: unknown) => (isTransient(error) ? 503 : 500)
 * ```
 */
export function isTransient(error: unknown): boolean {
  if (error instanceof DataError) return OWN_CODES.test(error.code)
  if (!isServerError(error)) return isNetworkError(error)
  // PgBouncer reports a full pool or a lost server as a fatal protocol violation.
  return SQLSTATES.test(error.code ?? '') || (error.code === '08P01' && isFatal(error))
}
