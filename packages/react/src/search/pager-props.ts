import type { MouseEvent } from 'react'

/** Spread these on an `<a>`. There is no `href` when the search is not kept in the URL. */
export interface PageLink {
  readonly href: string | undefined
  readonly onClick: (event: MouseEvent) => void
}

/** What a pager is given. A link is undefined where there is no such page. */
export interface PagerProps {
  /** Names the pager, for the `aria-label` of a `<nav>`. */
  readonly label: string
  /** Such as "21–40 of 142". */
  readonly position: string | undefined
  readonly previous: PageLink | undefined
  readonly previousLabel: string
  readonly next: PageLink | undefined
  /** "Next", or "Load more". */
  readonly nextLabel: string
  readonly paging: 'steps' | 'numbers' | 'more'
  /** Empty unless `paging` is `numbers`. A gap in the numbers is `undefined`. */
  readonly pages: readonly (
    | { readonly text: string; readonly isCurrent: boolean; readonly link: PageLink }
    | undefined
  )[]
}
