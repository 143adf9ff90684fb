import { QbeError, type QbeErrorCode } from '@qbe-kit/core'
import type { TRPC_ERROR_CODE_KEY } from '@trpc/server'

/** Each error code's name in tRPC and status in HTTP. */
export const STATUSES: Record<QbeErrorCode, readonly [TRPC_ERROR_CODE_KEY, number]> = {
  invalid_input: ['BAD_REQUEST', 400],
  timeout: ['GATEWAY_TIMEOUT', 504],
  unavailable: ['SERVICE_UNAVAILABLE', 503],
  cancelled: ['CLIENT_CLOSED_REQUEST', 499],
  invalid_definition: ['INTERNAL_SERVER_ERROR', 500],
  setup_required: ['INTERNAL_SERVER_ERROR', 500],
  scope_failed: ['INTERNAL_SERVER_ERROR', 500],
  internal: ['INTERNAL_SERVER_ERROR', 500],
}

/** What a stranger may know. Advice for the developer stays in the log. */
export function toPublicError(error: unknown): QbeError {
  const isPublic =
    error instanceof QbeError && error.code !== 'internal' && error.code !== 'invalid_definition'
  return isPublic ? error : new QbeError('internal', 'The search failed.')
}
