import type { CheckedState, QbeModel, SearchState } from '@qbe-kit/core'
import { useMemo, useRef, useState, useSyncExternalStore } from 'react'
import { hrefWith, mergeParams, readLocation, writeLocation, type QbeUrl } from './location.ts'
import { useRouter } from './use-router.ts'
import { subscribeToLocation } from './watch-location.ts'

/** Which of a search's hits are on show. With no member, the first page. */
export interface Place {
  readonly cursor?: string
  /** Counts from 1. Beside a cursor, it only says how far that is. */
  readonly page?: number
  /** How many more pages follow it on the screen. */
  readonly more?: number
}

const PLACE_NAMES = { cursor: 'cursor', page: '_page', more: '_more' } as const

export interface UrlState {
  readonly state: CheckedState
  readonly place: Place
  /** The search's own parameters. */
  readonly query: string
  /** False on the server and during hydration, unless the address was given. */
  readonly isKnown: boolean
  /** Whether that changed anything. */
  readonly write: (state: SearchState, options: Place & { typing?: string }) => boolean
  /** Undefined when the search is not kept in the URL. */
  readonly hrefOf: (place: Place) => string | undefined
}

function readCount(text: string | null, least: number): number | undefined {
  const count = Number(text)
  return Number.isSafeInteger(count) && count >= least ? count : undefined
}

export function useUrlState(
  model: QbeModel,
  prefix: string,
  url: QbeUrl | false | undefined,
  onServer: string | undefined,
): UrlState {
  const [inMemory, setInMemory] = useState(onServer ?? '')
  const inBrowser = useSyncExternalStore(subscribeToLocation, readLocation, () => onServer)
  const given = useRouter(url || undefined)
  const router = url === false ? { search: inMemory, navigate: setInMemory } : given
  const search = router?.search ?? inBrowser

  const fields = model.describe().fields.map((field) => field.name)
  const names = new Set(['sort', 'where', ...Object.values(PLACE_NAMES), ...fields])
  const isOwn = (name: string): boolean =>
    name.startsWith(prefix) && names.has(name.slice(prefix.length).split('.', 1).join())
  const params = new URLSearchParams([...new URLSearchParams(search)].filter(([n]) => isOwn(n)))
  const query = params.toString()
  const take = (name: keyof Place): string | null => {
    const text = params.get(prefix + PLACE_NAMES[name])
    params.delete(prefix + PLACE_NAMES[name])
    return text
  }
  const place = {
    cursor: take('cursor') || undefined,
    page: readCount(take('page'), 2),
    more: readCount(take('more'), 1),
  }
  const written = params.toString()
  const state = useMemo(() => model.fromSearchParams(written, { prefix }), [model, written, prefix])

  function toParams(next: SearchState, at: Place): URLSearchParams {
    const own = model.toSearchParams(next, { prefix })
    for (const name of ['page', 'cursor', 'more'] as const) {
      if (at[name]) own.set(prefix + PLACE_NAMES[name], String(at[name]))
    }
    return own
  }

  const last = useRef<{ typing?: string; wrote: string }>(undefined)
  const write: UrlState['write'] = (next, { typing, ...at }) => {
    const own = toParams(next, at)
    const wrote = own.toString()
    // A run of typing in one field is one step in the history, and so is a list that grows.
    const isRun = !!typing && last.current?.typing === typing && last.current.wrote === query
    const replace = isRun || !!at.more
    if (wrote === query) {
      if (!isRun) last.current = undefined
      return false
    }
    last.current = { typing, wrote }
    if (router) router.navigate(mergeParams(router.search, own, isOwn), { replace })
    else writeLocation(own, isOwn, replace)
    return true
  }
  const hrefOf: UrlState['hrefOf'] = (at) =>
    url === false ? undefined : hrefWith(search ?? '', toParams(state, at), isOwn)
  return { state, place, query, isKnown: search !== undefined, write, hrefOf }
}
