import type { Criteria } from '@qbe-kit/core'
import { useSyncExternalStore, type ComponentProps, type MouseEvent, type ReactNode } from 'react'
import { pages } from '../pages.ts'

const ARTICLES = '/wiki'

/** With `text`, the article marks the words of that search. */
export const articleUrl = (path: string, text = ''): string =>
  ARTICLES +
  path.split('/').map(encodeURIComponent).join('/') +
  (text && `?${new URLSearchParams({ text }).toString()}`)

/** A value that a search would refuse, such as a very long path, is left out. */
export const searchUrl = (criteria: Criteria<typeof pages>): string =>
  `/?${pages.toSearchParams(pages.check({ criteria })).toString()}`

function subscribe(listener: () => void): () => void {
  addEventListener('popstate', listener)
  return () => removeEventListener('popstate', listener)
}

export function decode(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    return part
  }
}

/** The article that the address names, if it names one, with the search and the place to show in it. */
export function useAddress(): { path: string | undefined; text: string; anchor: string } {
  const { pathname, searchParams, hash } = new URL(
    useSyncExternalStore(subscribe, () => location.href),
  )
  return {
    path: pathname.startsWith(`${ARTICLES}/`) ? decode(pathname.slice(ARTICLES.length)) : undefined,
    text: searchParams.get('text') ?? '',
    anchor: decode(hash.slice(1)),
  }
}

export function go(url: string, method: 'pushState' | 'replaceState' = 'pushState'): void {
  history[method](null, '', url)
  scrollTo(0, 0)
  // Neither method fires an event of its own.
  dispatchEvent(new PopStateEvent('popstate'))
  document.querySelector('main')?.focus({ preventScroll: true })
}

function follow(event: MouseEvent<HTMLAnchorElement>): void {
  if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return
  event.preventDefault()
  go(event.currentTarget.href)
}

/** A link within the site, followed without loading the page again. */
export function Link(props: ComponentProps<'a'>): ReactNode {
  return <a {...props} onClick={follow} />
}
