import type { Database } from '@qbe-kit/pg'
import { createExportHandler } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { answerWith, readBody } from './fetch-bridge.ts'
import { inLanguage } from './in-language.ts'
import { limits } from './limits.ts'
import { say } from './say.ts'
import { searchPages, summaryColumns, wholeText } from './search.ts'

const wholePagesPath = '/export/wiki.jsonl'

export const exportPaths = ['/export/pages.csv', '/export/pages.jsonl', wholePagesPath]

/** All that the importer needs to make the same page again. */
const wholePageColumns = sql`
  doc ->> 'title' AS title,
  doc ->> 'path' AS path,
  doc -> 'keywords' AS keywords,
  coalesce(doc -> 'aliases', '[]') AS aliases,
  doc ->> 'author' AS author,
  doc ->> 'modified' AS modified,
  doc -> 'externalLinks' AS "externalLinks",
  (SELECT language FROM wiki_settings) AS language,
  ${wholeText} AS text,
  structure`

type Route = (url: URL, request: IncomingMessage, response: ServerResponse) => Promise<void>

/** Streams a whole search, which comes in the URL or in a posted form. */
export function exportRoute(db: Database): Route {
  const context = (): { db: Database } => ({ db })
  const currentHandlers = inLanguage(db, (stemmer) => ({
    summaries: createExportHandler(searchPages(stemmer, summaryColumns), {
      context,
      filename: 'pages',
    }),
    whole: createExportHandler(searchPages(stemmer, wholePageColumns), {
      context,
      filename: 'wiki',
    }),
  }))
  let running = 0

  return async (url, request, response) => {
    const body = request.method === 'POST' ? await readBody(request, limits.bodyBytes) : null
    if (body === undefined) {
      say(response, 413, `The body is over ${limits.bodyBytes} bytes`)
      return
    }
    const { summaries, whole } = await currentHandlers()
    const handler = url.pathname === wholePagesPath ? whole : summaries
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
