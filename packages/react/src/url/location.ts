/** A router's hold on the query string. */
export interface QbeUrl {
  /** The current query string, with or without its `?`. */
  readonly search: string
  /** Go to this query string, which has no `?`. It keeps the parameters that are not the search's. */
  readonly navigate: (search: string, options: { readonly replace: boolean }) => void
}

/** Servers refuse long addresses, and browsers do not send them what follows `#`. */
const MAX_QUERY = 2000
const OVERFLOW = '#?'

const listeners = new Set<() => void>()

export function subscribeToLocation(listener: () => void): () => void {
  listeners.add(listener)
  addEventListener('popstate', listener)
  return () => {
    listeners.delete(listener)
    removeEventListener('popstate', listener)
  }
}

const overflow = (): string => (location.hash.startsWith(OVERFLOW) ? location.hash.slice(2) : '')

export function readLocation(): string {
  return [location.search.slice(1), overflow()].filter(Boolean).join('&')
}

/** `own` replaces the parameters that `isOwn` claims. A long one goes after the `#`. */
export function writeLocation(
  own: URLSearchParams,
  isOwn: (name: string) => boolean,
  replace: boolean,
): void {
  const url = new URL(location.href)
  const none = new URLSearchParams()
  const isLong = own.toString().length > MAX_QUERY
  const hidden = mergeParams(overflow(), isLong ? own : none, isOwn)
  url.search = mergeParams(url.search, isLong ? none : own, isOwn)
  if (hidden || overflow()) url.hash = hidden && OVERFLOW + hidden
  if (replace) history.replaceState(history.state, '', url)
  else history.pushState(null, '', url)
  for (const listener of listeners) listener()
}

export function mergeParams(
  search: string,
  own: URLSearchParams,
  isOwn: (name: string) => boolean,
): string {
  const foreign = [...new URLSearchParams(search)].filter(([name]) => !isOwn(name))
  return new URLSearchParams([...foreign, ...own]).toString()
}
