import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import { appRouter } from '@/server/router'
import { readSession } from '@/server/session'

export const POST = (req: Request): Promise<Response> =>
  fetchRequestHandler({
    req,
    endpoint: '/api/trpc',
    router: appRouter,
    createContext: readSession,
    allowMethodOverride: true,
    maxBatchSize: 20,
  })
