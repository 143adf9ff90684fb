import { QbeError } from '@qbe-kit/core'
import { isTransient } from '@qbe-kit/pg'
import { initTRPC, TRPCError } from '@trpc/server'
import { logError } from './log.ts'
import type { Context } from './search.ts'

// With `isDev`, tRPC would send stacks to the client.
const t = initTRPC.context<Context>().create({ isDev: false })

export const router = t.router

/** tRPC sends any error's message to the client, so an unexpected one is logged and replaced. */
export const procedure = t.procedure.use(async ({ next, signal }) => {
  const result = await next()
  if (result.ok || result.error.code !== 'INTERNAL_SERVER_ERROR') return result
  if (QbeError.from(result.error)) return result

  const { cause } = result.error
  if (cause instanceof QbeError && cause.code === 'invalid_input') {
    throw new TRPCError({ code: 'BAD_REQUEST', message: JSON.stringify(cause) })
  }
  if (!signal?.aborted) logError(cause ?? result.error)
  throw isTransient(cause)
    ? new TRPCError({
        code: 'SERVICE_UNAVAILABLE',
        message: 'The database is out of reach. Try again.',
      })
    : new TRPCError({ code: 'INTERNAL_SERVER_ERROR', message: 'Something went wrong.' })
})
