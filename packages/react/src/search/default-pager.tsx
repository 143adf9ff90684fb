import type { ReactNode } from 'react'
import { Button } from '../parts/elements.tsx'
import type { PageLink, PagerProps } from './pager-props.ts'

export function DefaultPager(props: PagerProps): ReactNode {
  const { paging, label, position, previous, next, pages } = props
  return (
    <nav className="qbe-pager" data-paging={paging} aria-label={label}>
      {(paging !== 'more' || previous) && (
        <Step link={previous} rel="prev">
          {props.previousLabel}
        </Step>
      )}
      {pages.length > 0 && (
        <span className="qbe-pages">
          {pages.map((page, at) =>
            page?.isCurrent === false ? (
              <Step key={page.text} link={page.link}>
                {page.text}
              </Step>
            ) : (
              <span key={page?.text ?? `gap ${at}`} aria-current={page && 'page'}>
                {page?.text ?? '…'}
              </span>
            ),
          )}
        </span>
      )}
      <span className="qbe-position" dir="auto">
        {position}
      </span>
      <Step link={next} rel="next">
        {props.nextLabel}
      </Step>
    </nav>
  )
}

/** A link, so that it works without scripts and in a new tab; or a button where there is no URL. */
function Step(props: { link: PageLink | undefined; rel?: string; children: string }): ReactNode {
  const { link, rel, children } = props
  if (link && link.href === undefined) return <Button onClick={link.onClick}>{children}</Button>
  return (
    <a
      className="qbe-button"
      {...(link ? { ...link, rel } : { role: 'link', 'aria-disabled': true })}
    >
      {children}
    </a>
  )
}
