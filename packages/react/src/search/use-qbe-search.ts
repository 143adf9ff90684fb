import { QbeError, toModel, type QbeModel, type SearchState } from '@qbe-kit/core'
import { useEffect, useMemo } from 'react'
import { useLatestCallback } from '../form/use-latest.ts'
import { browserTimeZone } from '../form/browser.ts'
import type { QbeSource } from '../form/types.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { useUrlState, type Place } from '../url/use-url-state.ts'
import type { CheckedClient } from './checks.ts'
import type { Navigation } from './context.ts'
import { numbered, pagingOf } from './paging.ts'
import { useAnswer, useSource, type Source } from './source.ts'
import type { QbeSearchOptions, QbeSearchResult, SourceOptions } from './types.ts'
import { useHits } from './use-hits.ts'

export function useSearchSetup(options: SourceOptions): [QbeSearchResult, Source, Navigation] {
  const { qbe, initial, limit = initial?.limit, prefix = initial?.prefix ?? '' } = options
  const model = useMemo(() => toModel(qbe as QbeModel), [qbe])
  const given = options.timeZone ?? initial?.timeZone
  const own = useMemo(() => given ?? browserTimeZone(model), [given, model])
  const timeZone = useBrowserValue(() => own, initial ? (given ?? 'UTC') : own)
  const address = useUrlState(model, prefix, options.url, initial?.search)
  const { state, place, isKnown, write } = address
  const source = useSource(options, { model, prefix, timeZone, isKnown })
  const { criteria, orderBy } = state
  const found = useHits(source, state, limit, place)
  const counted = useAnswer(source, 'count', isKnown ? { criteria } : undefined)

  const refusal = initial?.refusal
  const refused = useMemo(
    () => refusal && new QbeError(refusal.code, refusal.message, refusal),
    [refusal],
  )
  // Only a page that has yet to run its scripts needs the server's word for it.
  const isHydrated = useBrowserValue(() => true, false)
  const failure = found.error ?? (isHydrated ? undefined : refused)
  const page = failure ? undefined : found.data
  const isFirst = !place.cursor && !place.page
  const isWhole = page && !found.isStale && isFirst && !page.nextCursor
  const count = isWhole
    ? ({ count: page.hits.length, accuracy: 'exact' } as const)
    : failure || (counted.isStale && !(page && found.isStale))
      ? undefined
      : counted.data
  const error = failure ?? (isWhole ? undefined : counted.error)
  const report = useLatestCallback((caught: Error) => options.onError?.(caught))
  useEffect(() => {
    if (error) report(error)
  }, [report, error])

  const retry = (): void =>
    void source.cache.invalidateQueries({
      predicate: ({ queryKey }) => queryKey.includes(source.owner),
    })
  const setState: QbeSearchResult['setState'] = (next, details) => {
    if (!write(next as SearchState, { typing: details?.typing })) retry()
  }
  function goTo(to: Place): void {
    // The cursor of an earlier search would be refused, or worse, skip rows of this one.
    if (!(found.isStale && (to.cursor ?? to.more))) write(state, to)
  }
  const wayTo = (to: Place | undefined): (() => void) | undefined => to && (() => goTo(to))
  const paging = pagingOf(place, page, count, { ...model.describe().limits, limit })
  const search: QbeSearchResult = {
    state: { criteria, orderBy },
    setState,
    mergeState: (changes, details) =>
      setState(
        { criteria: { ...criteria, ...changes.criteria }, orderBy: changes.orderBy ?? orderBy },
        details,
      ),
    cursor: place.cursor,
    timeZone,
    hits: page?.hits,
    notices: page?.notices ?? [],
    isLoading: found.isLoading && (isHydrated || !refused),
    count,
    error,
    issues: [...state.issues, ...(QbeError.from(failure)?.issues ?? [])],
    retry,
    page: paging.page,
    pageSize: paging.pageSize,
    pageCount: paging.pageCount,
    goToPage: (number) => goTo(numbered(number)),
    nextPage: wayTo(paging.next),
    previousPage: wayTo(paging.previous),
    firstPage: wayTo(isFirst ? undefined : {}),
    loadMore: wayTo(paging.more),
  }
  const { query, hrefOf } = address
  return [search, source, { ...paging, prefix, query, isStale: found.isStale, hrefOf, goTo }]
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
export function useQbeSearch<Registry extends QbeSource, Row, Client = unknown>(
  options: QbeSearchOptions<
    Registry,
    Row,
    Client & CheckedClient<NoInfer<Registry>, Row, NoInfer<Client>>
  >,
): QbeSearchResult<Registry, Row> {
  return useSearchSetup(options as unknown as SourceOptions)[0] as unknown as QbeSearchResult<
    Registry,
    Row
  >
}
