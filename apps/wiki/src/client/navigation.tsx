import type { Criteria } from '@qbe-kit/core'
import { useSyncExternalStore, type ComponentProps, type MouseEvent, type ReactNode } from 'react'
import { pages } from '../pages.ts'

const ARTICLES = '/wiki'

export const articleUrl = (path: string): string =>
  ARTICLES + path.split('/').map(encodeURIComponent).join('/')

/** A value that a search would refuse, such as a very long path, is left out. */
export const searchUrl = (criteria: Criteria<typeof pages>): string =>
  `/?${pages.toSearchParams(pages.check({ criteria })).toString()}`

function subscribe(listener: () => void): () => void {
  addEventListener('popstate', listener)
  return () => removeEventListener('popstate', listener)
}

/** The path of the article that the address names, if it names one. */
export function useArticlePath(): string | undefined {
  const pathname = useSyncExternalStore(subscribe, () => location.pathname)
  if (!pathname.startsWith(`${ARTICLES}/`)) return undefined
  const path = pathname.slice(ARTICLES.length)
  try {
    return decodeURIComponent(path)
  } catch {
    return path
  }
}

function follow(event: MouseEvent<HTMLAnchorElement>): void {
  if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return
  event.preventDefault()
  history.pushState(null, '', event.currentTarget.href)
  // `pushState` fires no event of its own.
  dispatchEvent(new PopStateEvent('popstate'))
  scrollTo(0, 0)
  document.querySelector('main')?.focus({ preventScroll: true })
}

/** A link within the site, followed without loading the page again. */
export function Link(props: ComponentProps<'a'>): ReactNode {
  return <a {...props} onClick={follow} />
}
