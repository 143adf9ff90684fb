import type { AnyCriteria, OrderOf } from '../criteria/types.ts'
import type { QbeDescription } from '../description.ts'
import { QbeError } from '../error.ts'
import { toModel } from '../model.ts'
import type { CountResult, Facet, FindResult } from '../results.ts'
import type { UrlOptions } from './names.ts'
import type { SearchParamsLike } from './read.ts'

interface Screen<Row> {
  readonly page: FindResult<Row>
  readonly count: CountResult
  readonly facets: Partial<Record<string, Facet>>
}

/** A search from `createSearch`, or the branch of a tRPC caller where it is mounted. */
export interface ScreenSource<Context = unknown, Row = unknown> {
  describe(): QbeDescription | Promise<QbeDescription>
  screen(input: never, context: Context): Promise<Screen<Row>>
}

/** What {@link loadSearch} takes. `<QbeSearch>` adopts `limit`, `prefix` and `timeZone`. */
export interface LoadOptions<Context = unknown> extends UrlOptions {
  /** What the search's `scope` is given. A tRPC caller has its own. */
  readonly context?: Context
  /** Hits on a page. Default: the search's. */
  readonly limit?: number
  /** The visitor's zone, if you know it. Otherwise the browser asks again for what has dates. */
  readonly timeZone?: string
  /** The facets that the page shows. Default: all. */
  readonly facets?: readonly string[]
}

/** A search with its answers, for `<QbeSearch initial>`. It is plain data, as its rows are. */
export interface LoadedSearch<Row = unknown> extends Omit<LoadOptions, 'context' | 'facets'> {
  /** The query string that it was read from. */
  readonly search: string
  /** What was asked. */
  readonly input: {
    readonly criteria: AnyCriteria
    readonly orderBy: OrderOf
    readonly cursor?: string
    readonly page?: number
  }
  readonly answers?: Screen<Row>
  /** In place of `answers`, when the search refused the address: a damaged cursor, say. */
  readonly refusal?: ReturnType<QbeError['toJSON']>
}

function toParams(source: SearchParamsLike): URLSearchParams {
  if (typeof source === 'string') return new URLSearchParams(source)
  const entries = Symbol.iterator in source ? [...source] : Object.entries(source)
  return new URLSearchParams(
    entries.flatMap(([name, texts = []]) => [texts].flat().map((text) => [name, text])),
  )
}

/**
 * Fetches the hits, count and facets that a URL asks for, in one call, so that a server can
 * render `<QbeSearch>` with them. A bad URL is not an error: the page shows what is wrong.
 *
 * @example
 * ```ts
 * import { loadSearch, type ScreenSource } from '@qbe-kit/core'
 *
 * declare const search: ScreenSource<{ team: string }>
 * export const loader = (request: Request) =>
 *   loadSearch(search, new URL(request.url).searchParams, { context: { team: 'red' } })
 * ```
 */
export async function loadSearch<Context, Row>(
  source: ScreenSource<Context, Row>,
  searchParams: SearchParamsLike,
  options: LoadOptions<NoInfer<Context>> = {},
): Promise<LoadedSearch<Row>> {
  const { context, facets, ...shared } = options
  const { prefix = '', limit, timeZone = 'UTC' } = shared
  const params = toParams(searchParams)
  const { criteria, orderBy } = toModel(await source.describe()).fromSearchParams(params, shared)
  const cursor = params.get(`${prefix}cursor`)
  const page = Number(params.get(`${prefix}_page`))
  // Beside a cursor, the number only says how far that is.
  const place = cursor ? { cursor } : Number.isSafeInteger(page) && page > 1 ? { page } : {}
  const input = { criteria, orderBy, ...place }
  const asked = { ...shared, search: params.toString(), input }
  try {
    const whole = { ...input, limit, timeZone, facets }
    return { ...asked, answers: await source.screen(whole as never, context as Context) }
  } catch (error) {
    const known = QbeError.from(error)
    if (known?.code !== 'invalid_input') throw error
    return { ...asked, refusal: known.toJSON() }
  }
}
