import { QbeError, toModel } from '@qbe-kit/core'
import { TRPCError } from '@trpc/server'
import { getHTTPStatusCodeFromError } from '@trpc/server/http'
import { STATUSES, toPublicError } from '../public-error.ts'
import type { Search } from '../search.ts'
import { take, toBody } from './body.ts'
import { FORMATS } from './formats.ts'
import { nearMisses } from './near-misses.ts'
import { readForm } from './read-form.ts'

/** What `createExportHandler` takes. */
export interface ExportOptions<Context> {
  /** Makes the search's context, as tRPC's `createContext` does. tRPC middleware does not run here. */
  readonly context?: (request: Request) => Context | Promise<Context>
  /** The download's name, without its extension. Default: the table's. */
  readonly filename?: string
  /** The prefix of the search's URL parameters. */
  readonly prefix?: string
  /** Milliseconds that a client may go without reading before it is cut off. Default 30,000. */
  readonly stallTimeout?: number
  /** The most bytes in a posted form. Default 1 MB. */
  readonly maxBodySize?: number
}

/**
 * A Fetch-API handler that streams a whole search as CSV or JSON Lines. The path's extension
 * (`.csv`, `.jsonl`) picks the format. The search is in the URL's parameters, or in a posted form
 * when it is long; `_tz` gives the time zone. If the export fails part-way the body errors, so the
 * download fails and does not look complete.
 *
 * @example
 * ```ts
 * import { createExportHandler, type Search } from '@qbe-kit/server'
 *
 * declare const search: Search
 * const handler = createExportHandler(search)
 * const response = await handler(new Request('http://localhost/books.csv?text=newt'))
 * ```
 */
export function createExportHandler<Context, Row, TCriteria, Sortable extends string>(
  search: Search<Context, Row, TCriteria, Sortable>,
  ...[options = {}]: undefined extends Context
    ? [options?: ExportOptions<Context>]
    : [options: ExportOptions<Context> & Required<Pick<ExportOptions<Context>, 'context'>>]
): (request: Request) => Promise<Response> {
  const untyped = search as unknown as Search
  const { prefix, stallTimeout = 30_000, filename = [search.qbe.table].flat().at(-1) } = options
  const { maxBodySize = 1024 * 1024 } = options
  const model = toModel(search.describe())

  async function respond(request: Request): Promise<Response> {
    const url = new URL(request.url)
    const extension = /\.(\w+)$/.exec(url.pathname)?.[1] ?? 'csv'
    const format = FORMATS.get(extension)
    if (!format) {
      throw QbeError.invalid([
        {
          path: ['format'],
          code: 'invalid_option',
          message: 'Expected a path ending in .csv or .jsonl.',
        },
      ])
    }
    const context = await options.context?.(request)
    const params =
      request.method === 'POST' ? await readForm(request, maxBodySize) : url.searchParams
    // Exporting only the good fields would hand over more rows than were asked for.
    const { issues, ...state } = model.fromSearchParams(params, { prefix })
    issues.push(...nearMisses(model.describe(), params, prefix))
    if (issues.length > 0) throw QbeError.invalid(issues)

    const stop = new AbortController()
    const leave = (): void => stop.abort(request.signal.reason)
    if (request.signal.aborted) leave()
    request.signal.addEventListener('abort', leave)
    let columns: string[] = []
    const input = { ...state, timeZone: params.get('_tz') }
    const rows = untyped.stream(input, context, {
      signal: stop.signal,
      onColumns: (names) => (columns = names),
    })
    // Read before answering, so that a search which cannot start gets an error status.
    const first = await take(rows)
    if (first[0]) columns = Object.keys(first[0])
    const body = toBody({ rows, first, format, columns, stop, stallTimeout })
    if (request.method === 'HEAD') await body.cancel()
    return new Response(request.method === 'HEAD' ? null : body, {
      headers: {
        'content-type': format.type,
        'content-disposition': attachment(`${filename ?? 'export'}.${extension}`),
        'x-content-type-options': 'nosniff',
        'cache-control': 'no-store',
      },
    })
  }

  return (request) => respond(request).catch(toErrorResponse)
}

function attachment(name: string): string {
  const plain = name.replace(/[^\w.-]+/g, '_')
  const encoded = Array.from(
    new TextEncoder().encode(name),
    (byte) => `%${byte.toString(16).padStart(2, '0')}`,
  )
  return `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${encoded.join('')}`}`
}

function toErrorResponse(cause: unknown): Response {
  // `context` and `scope` may refuse a caller as they would in a tRPC call.
  const refusal = [cause, (cause as Error | undefined)?.cause].find(
    (error) => error instanceof TRPCError,
  )
  if (refusal)
    return Response.json(
      { message: refusal.message },
      { status: getHTTPStatusCodeFromError(refusal) },
    )
  if (!(cause instanceof QbeError)) throw cause
  const error = toPublicError(cause)
  return Response.json(error, { status: STATUSES[error.code][1] })
}
