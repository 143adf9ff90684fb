import type { Database } from '@qbe-kit/pg'
import { createHTTPHandler } from '@trpc/server/adapters/standalone'
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { clientDir } from '../locations.ts'
import { exportPaths, exportRoute } from './exports.ts'
import { inLanguage } from './in-language.ts'
import { limits } from './limits.ts'
import { logError } from './log.ts'
import { createRouter } from './router.ts'
import { say } from './say.ts'
import { securityHeaders } from './security-headers.ts'
import { staticClient } from './static-client.ts'

/** The whole site: the API, the exports, a health check and the client's files. */
export function createApp(db: Database, clientFolder = clientDir): RequestListener {
  const serveClient = staticClient(clientFolder)
  const serveExport = exportRoute(db)
  const currentApi = inLanguage(db, (stemmer) =>
    createHTTPHandler({
      router: createRouter(stemmer),
      basePath: '/trpc/',
      createContext: () => ({ db }),
      // Long criteria do not fit in a URL, so queries may come by POST.
      allowMethodOverride: true,
      maxBodySize: limits.bodyBytes,
      maxBatchSize: limits.callsPerBatch,
    }),
  )

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = URL.parse(`http://wiki${request.url ?? ''}`)
    if (!url || !request.url?.startsWith('/')) {
      say(response, 400, 'Bad request')
      return
    }
    if (url.pathname.startsWith('/trpc/')) {
      const serveApi = await currentApi()
      serveApi(request, response)
      return
    }
    const isExport = exportPaths.includes(url.pathname)
    const methods = isExport ? ['GET', 'HEAD', 'POST'] : ['GET', 'HEAD']
    if (!methods.includes(request.method ?? '')) {
      say(response.setHeader('Allow', methods.join(', ')), 405, 'Method not allowed')
      return
    }
    if (isExport) return serveExport(url, request, response)
    if (url.pathname !== '/healthz') {
      serveClient(request, response)
      return
    }
    const { ok } = await db.health()
    say(response, ok ? 200 : 503, ok ? 'ok' : 'The database is not answering')
  }

  return (request, response) => {
    response.setHeaders(securityHeaders)
    route(request, response).catch((error: unknown) => {
      if (response.destroyed) return
      logError(error)
      if (response.headersSent) response.destroy()
      else say(response, 500, 'Something went wrong')
    })
  }
}
