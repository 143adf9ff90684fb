import type { FieldDescription, Hit } from '@qbe-kit/core'
import { useEffect, useRef, type MouseEvent, type ReactNode, type RefObject } from 'react'
import { FIRST_ROW, keyOf } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { contentOf } from '../form/identity.ts'
import type { QbeSource } from '../form/types.ts'
import { SubmitButton } from '../parts/actions.tsx'
import { AlternativeRows } from '../parts/alternatives.tsx'
import { QbeChips } from '../parts/chips.tsx'
import { QbeField } from '../parts/field.tsx'
import { QbeIssues } from '../parts/issues.tsx'
import { ordersOf, QbeSort } from '../parts/sort.tsx'
import { Help } from './box/help.tsx'
import { QueryBox } from './box/query-box.tsx'
import { useQbeSearchContext, useSearchMessages } from './context.ts'
import { QbeCount } from './count.tsx'
import { Filters } from './filters.tsx'
import { QbeHit } from './hit.tsx'
import { QbeHits, type QbeHitsProps } from './hits.tsx'
import { QbeNotices } from './notices.tsx'
import type { PagerProps } from './pager-props.ts'
import { QbePager } from './pager.tsx'
import { focusHit, hitsOf, resultsId, resultsOf, scrollBackTo } from './show-results.ts'
import { useSourceContext } from './source.ts'
import { QbeTable, type QbeTableProps } from './table.tsx'

/** What the default layout takes. */
export interface LayoutProps<Registry = QbeSource, Row = unknown, Order = string>
  extends Partial<QbeHitsProps<Row>>, Partial<QbeTableProps<Registry, Row>> {
  /** Goes beside the count and the sort. It can call `useQbeSearchContext`. */
  readonly toolbar?: ReactNode
  /** The orders on offer, written as in a URL. Default: all that the fields have. */
  readonly orders?: readonly Order[]
  /** Previous and next (`steps`, the default), the same with `numbers`, or "Load more" (`more`). */
  readonly paging?: PagerProps['paging']
}

/** The first search box is the page's own. */
export const mainBox = (fields: readonly FieldDescription[]): FieldDescription | undefined =>
  fields.find((field) => field.control === 'search')

/** The first search box on top, the other fields at the side, and the results. */
export function SearchLayout(props: LayoutProps): ReactNode {
  const { toolbar, orders, columns, href, similar, paging } = props
  const { renderHit = (hit: Hit) => <QbeHit hit={hit} href={href?.(hit.row)} /> } = props
  const { id, fields, controlOf } = useSetup()
  const main = mainBox(fields)
  const others = fields.filter((field) => field !== main)
  // The default order is already the search box's best match.
  const offered = orders ?? ordersOf(others)
  const top = useBackToTop()
  return (
    <div className="qbe-layout">
      {main ? (
        <div
          className="qbe-bar"
          role="search"
          aria-labelledby={`${id}${keyOf(FIRST_ROW, main.name)}-label`}
        >
          <QbeField name={main.name} />
          <SkipLink />
          {controlOf(main, keyOf(FIRST_ROW, main.name))[0] === QueryBox && <Help />}
          <SubmitButton />
        </div>
      ) : (
        <SkipLink />
      )}
      <Filters fields={others} hasSubmit={!main} />
      <div className="qbe-main">
        <div className="qbe-alternatives">
          <AlternativeRows />
        </div>
        <div className="qbe-toolbar" ref={top}>
          <QbeCount />
          <QbeSort orders={offered} />
          {toolbar}
        </div>
        <QbeChips />
        <QbeIssues />
        <QbeNotices />
        {columns ? (
          <QbeTable columns={columns} href={href} />
        ) : (
          <QbeHits renderHit={renderHit} similar={similar} />
        )}
        <QbePager paging={paging} />
      </div>
    </div>
  )
}

/** When a filter changes far down the page, the count and the first hits come back into view. */
function useBackToTop(): RefObject<HTMLDivElement | null> {
  const top = useRef<HTMLDivElement>(null)
  const { isKnown } = useSourceContext()
  const criteria = contentOf(useQbeSearchContext().state.criteria)
  const last = useRef<string>(undefined)
  useEffect(() => {
    if (last.current && last.current !== criteria) scrollBackTo(top.current)
    if (isKnown) last.current = criteria
  }, [criteria, isKnown])
  return top
}

function SkipLink(): ReactNode {
  const { id } = useSetup()
  // Following it would put the fragment, where a long search is kept, in the history.
  function skip(event: MouseEvent): void {
    event.preventDefault()
    focusHit(hitsOf(id)[0] ?? resultsOf(id))
  }
  return (
    <a className="qbe-skip" href={`#${resultsId(id)}`} onClick={skip}>
      {useSearchMessages().skipToResults}
    </a>
  )
}
