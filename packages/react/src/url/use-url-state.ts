import type { CheckedState, QbeModel, SearchState } from '@qbe-kit/core'
import { useMemo, useRef, useState, useSyncExternalStore } from 'react'
import { mergeParams, readLocation, subscribeToLocation, writeLocation } from './location.ts'
import type { QbeUrl } from './location.ts'

export interface UrlState {
  readonly state: CheckedState
  readonly cursor: string | undefined
  /** False on the server and during hydration, when the address is not known yet. */
  readonly isKnown: boolean
  /** Whether that changed anything. */
  readonly write: (state: SearchState, options: { cursor?: string; typing?: string }) => boolean
}

export function useUrlState(model: QbeModel, prefix: string, url?: QbeUrl | false): UrlState {
  const [inMemory, setInMemory] = useState('')
  const inBrowser = useSyncExternalStore(subscribeToLocation, readLocation, () => undefined)
  const router = url === false ? { search: inMemory, navigate: setInMemory } : url
  const search = router?.search ?? inBrowser

  const names = new Set(['sort', 'where', 'cursor', ...model.describe().fields.map((f) => f.name)])
  const isOwn = (name: string): boolean =>
    name.startsWith(prefix) && names.has(name.slice(prefix.length).split('.', 1).join())
  const params = new URLSearchParams([...new URLSearchParams(search)].filter(([n]) => isOwn(n)))
  const current = params.toString()
  const cursor = params.get(`${prefix}cursor`) || undefined
  params.delete(`${prefix}cursor`)
  const written = params.toString()
  const state = useMemo(() => model.fromSearchParams(written, { prefix }), [model, written, prefix])

  const last = useRef<{ typing?: string; wrote: string }>(undefined)
  const write: UrlState['write'] = (next, { cursor: page, typing }) => {
    const own = model.toSearchParams(next, { prefix })
    if (page) own.set(`${prefix}cursor`, page)
    const wrote = own.toString()
    // A run of typing in one field is one step in the history.
    const replace = !!typing && last.current?.typing === typing && last.current.wrote === current
    last.current = { typing, wrote }
    if (wrote === current) return false
    if (router) router.navigate(mergeParams(router.search, own, isOwn), { replace })
    else writeLocation(own, isOwn, replace)
    return true
  }
  return { state, cursor, isKnown: search !== undefined, write }
}
