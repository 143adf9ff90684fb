import { QbeError, toModel } from '@qbe-kit/core'
import { TRPCError } from '@trpc/server'
import { getHTTPStatusCodeFromError } from '@trpc/server/http'
import { STATUSES, toPublicError } from '../public-error.ts'
import type { Search } from '../search.ts'
import { FORMATS, type Format } from './formats.ts'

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
}

const ROWS_PER_CHUNK = 200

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
      request.method === 'POST' ? new URLSearchParams(await request.text()) : url.searchParams
    // Exporting only the good fields would hand over more rows than were asked for.
    const { issues, ...state } = model.fromSearchParams(params, { prefix })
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
    return new Response(body, {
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

async function take(rows: AsyncIterator<unknown>): Promise<unknown[]> {
  const batch: unknown[] = []
  while (batch.length < ROWS_PER_CHUNK) {
    const next = await rows.next()
    if (next.done) break
    batch.push(next.value)
  }
  return batch
}

interface Export {
  readonly rows: AsyncGenerator<unknown, void>
  readonly first: unknown[]
  readonly format: Format
  readonly columns: string[]
  readonly stop: AbortController
  readonly stallTimeout: number
}

function toBody({
  rows,
  first,
  format,
  columns,
  stop,
  stallTimeout,
}: Export): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder()
  let stall: NodeJS.Timeout | undefined
  const abandon = async (): Promise<void> => {
    clearTimeout(stall)
    stop.abort()
    await rows.return().catch(() => undefined)
  }
  function send(
    controller: ReadableStreamDefaultController<Uint8Array>,
    batch: unknown[],
    head = '',
  ): void {
    controller.enqueue(encoder.encode(head + format.lines(batch, columns)))
    if (batch.length < ROWS_PER_CHUNK) {
      controller.close()
      return
    }
    stall = setTimeout(() => {
      controller.error(new QbeError('cancelled', `The client read nothing for ${stallTimeout} ms.`))
      void abandon()
    }, stallTimeout)
  }
  return new ReadableStream({
    start: (controller) => send(controller, first, format.head(columns)),
    async pull(controller) {
      clearTimeout(stall)
      try {
        send(controller, await take(rows))
      } catch (error) {
        await abandon()
        throw error
      }
    },
    cancel: abandon,
  })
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
