import type { Database } from '@qbe-kit/pg'
import { createExportHandler } from '@qbe-kit/server'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { answerWith, readBody } from './fetch-bridge.ts'
import { limits } from './limits.ts'
import { say } from './say.ts'
import { search } from './search.ts'

export const exportPaths = ['/export/pages.csv', '/export/pages.jsonl']

type Route = (url: URL, request: IncomingMessage, response: ServerResponse) => Promise<void>

/** Streams a whole search, which comes in the URL or in a posted form. */
export function exportRoute(db: Database): Route {
  const handler = createExportHandler(search, { context: () => ({ db }), filename: 'pages' })
  let running = 0

  return async (url, request, response) => {
    const body = request.method === 'POST' ? await readBody(request, limits.bodyBytes) : null
    if (body === undefined) {
      say(response, 413, `The body is over ${limits.bodyBytes} bytes`)
      return
    }
    if (running >= limits.exports) {
      say(response.setHeader('Retry-After', 10), 503, 'Too many exports are running')
      return
    }
    running += 1
    try {
      await answerWith(
        (signal) => handler(new Request(url, { method: request.method, body, signal })),
        response,
      )
    } finally {
      running -= 1
    }
  }
}
