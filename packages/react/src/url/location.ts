import { announceLocation } from './watch-location.ts'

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
const NONE = /* @__PURE__ */ new URLSearchParams()

const overflow = (): string => (location.hash.startsWith(OVERFLOW) ? location.hash.slice(2) : '')

export function readLocation(): string {
  return [location.search.slice(1), overflow()].filter(Boolean).join('&')
}

/** What {@link writeLocation} would do, as a relative link. */
export function hrefWith(
  search: string,
  own: URLSearchParams,
  isOwn: (name: string) => boolean,
): string {
  return own.toString().length > MAX_QUERY
    ? `?${mergeParams(search, NONE, isOwn)}${OVERFLOW}${own.toString()}`
    : `?${mergeParams(search, own, isOwn)}`
}

/** `own` replaces the parameters that `isOwn` claims. A long one goes after the `#`. */
export function writeLocation(
  own: URLSearchParams,
  isOwn: (name: string) => boolean,
  replace: boolean,
): void {
  const url = new URL(location.href)
  const isLong = own.toString().length > MAX_QUERY
  const hidden = mergeParams(overflow(), isLong ? own : NONE, isOwn)
  url.search = mergeParams(url.search, isLong ? NONE : own, isOwn)
  if (hidden || overflow()) url.hash = hidden && OVERFLOW + hidden
  // Given its own state back, Next's router would take the change for one that it knows about.
  history[replace ? 'replaceState' : 'pushState'](null, '', url)
  announceLocation()
}

export function mergeParams(
  search: string,
  own: URLSearchParams,
  isOwn: (name: string) => boolean,
): string {
  const foreign = [...new URLSearchParams(search)].filter(([name]) => !isOwn(name))
  return new URLSearchParams([...foreign, ...own]).toString()
}
