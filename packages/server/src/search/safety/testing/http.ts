import { createTRPCClient, httpLink } from '@trpc/client'
import { initTRPC } from '@trpc/server'
import { createHTTPServer } from '@trpc/server/adapters/standalone'
import { once } from 'node:events'
import { onTestFinished } from 'vitest'
import { searchProcedures } from '../../../index.ts'

/** Serves a search over HTTP until the test ends, and gives its tRPC client. */
export async function serve(search) {
  const t = initTRPC.create()
  const router = t.router(searchProcedures(t.procedure, search))
  const server = createHTTPServer({ router, allowMethodOverride: true }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  const url = `http://127.0.0.1:${server.address().port}`
  return createTRPCClient({ links: [httpLink({ url, methodOverride: 'POST' })] })
}
