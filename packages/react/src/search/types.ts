import type { CountResult, Hit, Issue, LoadedSearch, Notice } from '@qbe-kit/core'
import type { SubmitDetails } from '../form/store.ts'
import type { QbeDisplayOptions, QbeSource, QbeState } from '../form/types.ts'
import type { QbeUrl } from '../url/location.ts'
import type { QbeClient, QbeQueryClient } from './client.ts'

/** What {@link useQbeSearch} takes. */
export interface QbeSearchOptions<
  Registry = QbeSource,
  Row = unknown,
  Client = QbeClient<Row>,
> extends Pick<QbeDisplayOptions<Registry>, 'qbe' | 'prefix' | 'timeZone'> {
  /** The branch of a tRPC client where `searchProcedures` is mounted. */
  readonly client: Client
  /** Hits on a page. Default: the server's. */
  readonly limit?: number
  /** Your router's hold on the query string, or `false` for none. Default: the address bar. */
  readonly url?: QbeUrl | false
  /** What `loadSearch` fetched on the server. It is rendered at once, and not fetched again. */
  readonly initial?: LoadedSearch<NoInfer<Row>>
  /** Starts the key of every query, for invalidation. Default: tRPC's own, else `['qbe-kit']`. */
  readonly queryKey?: readonly unknown[]
  /** Hears each failure of the hits or the count, such as `UNAUTHORIZED`. */
  readonly onError?: (error: Error) => void
}

export type AnyClient<Row = unknown> = QbeClient<Row> | QbeQueryClient<Row>

export type SourceOptions = QbeSearchOptions<QbeSource, unknown, AnyClient>

/** A search and its answers. */
export interface QbeSearchHandle<Registry = QbeSource, Row = unknown> {
  readonly state: QbeState<Registry>
  /**
   * Goes to the first page of another search: what is left out is emptied, which `mergeState`
   * does not do. Throws `QbeError` on bad input.
   */
  readonly setState: (state: Partial<QbeState<Registry>>, details?: SubmitDetails) => void
  /** Names the page on show. Undefined on the first, and on one that was reached by number. */
  readonly cursor: string | undefined
  /** The zone that is sent with every query. */
  readonly timeZone: string
  /** Undefined until the first answer. The last hits stay while the next load. */
  readonly hits: readonly Hit<Row>[] | undefined
  readonly notices: readonly Notice[]
  readonly isLoading: boolean
  /** It arrives apart from the hits, and is undefined until it has. */
  readonly count: CountResult | undefined
  /** Why there are no hits, or else no count. `QbeError.from` reads it. */
  readonly error: Error | undefined
  /** What is wrong with the URL, and what the server refused. */
  readonly issues: readonly Issue[]
  /** Asks again for all that is on show: after a failure, or after a mutation. */
  readonly retry: () => void
  /** Each is undefined where there is no such page to go to. */
  readonly nextPage: (() => void) | undefined
  readonly previousPage: (() => void) | undefined
  readonly firstPage: (() => void) | undefined
}

/** What the search hooks return. */
export interface QbeSearchResult<Registry = QbeSource, Row = unknown> extends QbeSearchHandle<
  Registry,
  Row
> {
  /** Changes the order, or the criteria that it names, and keeps the rest. `undefined` drops one. */
  readonly mergeState: (changes: Partial<QbeState<Registry>>, details?: SubmitDetails) => void
  /** Counts from 1. Undefined after a link that has a cursor alone. */
  readonly page: number | undefined
  /** Hits on a full page, once that is known. */
  readonly pageSize: number | undefined
  /** How many pages `goToPage` can reach, once the count has come. */
  readonly pageCount: number | undefined
  readonly goToPage: (page: number) => void
  /** Adds the next page to `hits`. Undefined at the end. */
  readonly loadMore: (() => void) | undefined
}
