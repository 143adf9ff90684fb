import { QbeError, toModel } from '@qbe-kit/core'
import type { CountResult, Hit, Issue, Notice, QbeModel, SearchState } from '@qbe-kit/core'
import { useMemo } from 'react'
import type { SubmitDetails } from '../form/store.ts'
import { browserTimeZone } from '../form/browser.ts'
import type { QbeDisplayOptions, QbeSource, QbeState } from '../form/types.ts'
import type { QbeUrl } from '../url/location.ts'
import { useUrlState } from '../url/use-url-state.ts'
import { useAnswer, useSource, type QbeClient, type Source } from './source.ts'

/** What {@link useQbeSearch} takes. */
export interface QbeSearchOptions<Registry = QbeSource, Row = unknown> extends Pick<
  QbeDisplayOptions<Registry>,
  'qbe' | 'prefix' | 'timeZone'
> {
  /** The branch of a vanilla tRPC client where `searchProcedures` is mounted. */
  readonly client: QbeClient<Row>
  /** Hits on a page. Default: the server's. */
  readonly limit?: number
  /** Your router's hold on the query string, or `false` for none. Default: the address bar. */
  readonly url?: QbeUrl | false
}

/** A search and its answers. */
export interface QbeSearchHandle<Registry = QbeSource, Row = unknown> {
  readonly state: QbeState<Registry>
  /** Goes to the first page of another search. Throws `QbeError` on bad input. */
  readonly setState: (state: Partial<QbeState<Registry>>, details?: SubmitDetails) => void
  /** Names the page on show. Undefined on the first. */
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
  /** Asks again for all that is on show. */
  readonly retry: () => void
  /** Each is undefined where there is no such page to go to. */
  readonly nextPage: (() => void) | undefined
  readonly previousPage: (() => void) | undefined
  readonly firstPage: (() => void) | undefined
}

export function useSearchSetup(options: QbeSearchOptions): [QbeSearchHandle, Source] {
  const { qbe, client, limit, prefix = '' } = options
  const model = useMemo(() => toModel(qbe as QbeModel), [qbe])
  const timeZone = useMemo(
    () => options.timeZone ?? browserTimeZone(model),
    [options.timeZone, model],
  )
  const { state, cursor, isKnown, write } = useUrlState(model, prefix, options.url)
  const source = useSource(client, prefix, timeZone, isKnown)
  const { criteria, orderBy } = state
  const found = useAnswer(
    source,
    'find',
    isKnown ? { criteria, orderBy, limit, cursor } : undefined,
  )
  const counted = useAnswer(source, 'count', isKnown ? { criteria } : undefined)

  const page = found.error ? undefined : found.data
  const retry = (): void => void source.cache.invalidateQueries({ queryKey: source.key })
  function goTo(to: string | null | undefined): (() => void) | undefined {
    if (!to) return undefined
    return () => {
      // The cursor of an earlier search would be refused, or worse, skip rows of this one.
      if (!found.isStale) write(state, { cursor: to })
    }
  }
  const isWhole = page && !found.isStale && !cursor && !page.nextCursor
  const search: QbeSearchHandle = {
    state: { criteria, orderBy },
    setState(next, details) {
      if (!write(next as SearchState, { ...details })) retry()
    },
    cursor,
    timeZone,
    hits: page?.hits,
    notices: page?.notices ?? [],
    isLoading: found.isLoading,
    count: isWhole
      ? { count: page.hits.length, accuracy: 'exact' }
      : found.error || (counted.isStale && !(page && found.isStale))
        ? undefined
        : counted.data,
    error: found.error ?? (isWhole ? undefined : counted.error),
    issues: [...state.issues, ...(QbeError.from(found.error)?.issues ?? [])],
    retry,
    nextPage: goTo(page?.nextCursor),
    previousPage: goTo(page?.previousCursor),
    firstPage: cursor ? () => void write(state, {}) : undefined,
  }
  return [search, source]
}

/**
 * A search kept in the URL, and its answers, with no markup. It needs no provider.
 *
 * @example
 * ```tsx
 * import type { QbeDescription } from '@qbe-kit/core'
 * import { QbeForm, useQbeSearch, type QbeClient } from '@qbe-kit/react'
 *
 * export function Page(props: { qbe: QbeDescription; client: QbeClient<{ title: string }> }) {
 *   const { state, setState, issues, hits } = useQbeSearch(props)
 *   return (
 *     <>
 *       <QbeForm qbe={props.qbe} values={state} issues={issues} onSubmit={setState} />
 *       {hits?.map(({ row }) => <p key={row.title}>{row.title}</p>)}
 *     </>
 *   )
 * }
 * ```
 */
export function useQbeSearch<Registry extends QbeSource, Row>(
  options: QbeSearchOptions<Registry, Row>,
): QbeSearchHandle<Registry, Row> {
  return useSearchSetup(options)[0] as unknown as QbeSearchHandle<Registry, Row>
}
