import { useEffect, useRef, type ComponentType, type ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import type { FormComponents } from '../parts/components.ts'
import { formatCount } from '../text/count.ts'
import type { Place } from '../url/use-url-state.ts'
import { useNavigation, useQbeSearchContext, useSearchMessages } from './context.ts'
import { DefaultPager } from './default-pager.tsx'
import type { PageLink, PagerProps } from './pager-props.ts'
import { numbered, pageNumbers } from './paging.ts'
import { focusHit, hitsOf, showResults } from './show-results.ts'

/** The elements of a form, and the pager. */
export interface SearchComponents extends FormComponents {
  Pager: ComponentType<PagerProps>
}

/**
 * The way through the hits, where there is more than one page: previous and next (`steps`), the
 * same with `numbers`, or a list that grows (`more`).
 *
 * @example
 * ```tsx
 * import { QbePager } from '@qbe-kit/react'
 *
 * export const pager = <QbePager paging="numbers" />
 * ```
 */
export function QbePager({
  paging = 'steps',
}: Partial<Pick<PagerProps, 'paging'>> = {}): ReactNode {
  const { hits = [], count } = useQbeSearchContext()
  const { page, pageSize, pageCount = 0, next, previous, more, hrefOf, goTo } = useNavigation()
  const { id, locale, components } = useSetup()
  const messages = useSearchMessages()
  const { Pager = DefaultPager } = components as Partial<SearchComponents>

  const expectMore = useFocusOnMore(id, hits.length)

  const linkTo = (place: Place, inPlace?: Place): PageLink => ({
    href: hrefOf(place),
    onClick(event) {
      if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return
      event.preventDefault()
      goTo(inPlace ?? place)
      if (inPlace) expectMore()
      else showResults(id)
    },
  })
  if (!next && !previous) return null

  const write = (number: number): string => number.toLocaleString(locale)
  const before = page === 1 ? 0 : page && pageSize && (page - 1) * pageSize
  const total = count && messages.facetCount(formatCount(count, locale), count.accuracy)
  const isNumbered = paging === 'numbers' && page !== undefined
  // Each page has one address while a number can reach it. Beyond that, cursors go on.
  const step = (place: Place): Place =>
    isNumbered && place.page && place.page <= pageCount ? numbered(place.page) : place
  const isLastKnown = count?.accuracy === 'exact' && pageCount * (pageSize ?? 0) >= count.count
  const numbers = isNumbered ? pageNumbers(page, pageCount, isLastKnown) : []
  return (
    <Pager
      paging={paging}
      label={messages.pages}
      position={
        before === undefined || hits.length === 0
          ? undefined
          : messages.position(write(before + 1), write(before + hits.length), total)
      }
      previous={previous && linkTo(step(previous))}
      previousLabel={messages.previousPage}
      next={next && linkTo(step(next), paging === 'more' ? more : undefined)}
      nextLabel={paging === 'more' ? messages.loadMore : messages.nextPage}
      pages={numbers.map((one) =>
        one === undefined
          ? one
          : { text: write(one), isCurrent: one === page, link: linkTo(numbered(one)) },
      )}
    />
  )
}

/** Once the result has been called, reading goes on at the first hit that is added. */
function useFocusOnMore(formId: string, shown: number): () => void {
  const firstNew = useRef(Infinity)
  useEffect(() => {
    focusHit(hitsOf(formId)[firstNew.current], false)
    firstNew.current = Infinity
  }, [formId, shown])
  return () => void (firstNew.current = shown)
}
