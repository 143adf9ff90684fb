import type { FieldDescription } from '@qbe-kit/core'
import { useState, type ReactNode } from 'react'
import { FIRST_ROW, keyOf } from '../draft/draft.ts'
import { useSetup, useStore } from '../form/context.ts'
import { SubmitButton } from '../parts/actions.tsx'
import { AddAlternative, AlternativeRows } from '../parts/alternatives.tsx'
import { QbeChips, useChips } from '../parts/chips.tsx'
import { QbeField, QbeFields } from '../parts/field.tsx'
import { QbeIssues } from '../parts/issues.tsx'
import { ordersOf, QbeSort } from '../parts/sort.tsx'
import { useSearchMessages } from './context.ts'
import { QbeCount } from './count.tsx'
import { QbeHits } from './hits.tsx'
import { QbeNotices } from './notices.tsx'
import { QbePager } from './pager.tsx'
import type { LayoutProps } from './qbe-search.tsx'

/** The first search box on top, the other fields at the side, and the results. */
export function SearchLayout({
  toolbar,
  orders,
  renderHit,
  similar,
}: LayoutProps<unknown>): ReactNode {
  const { id, fields } = useSetup()
  const main = fields.find((field) => field.control === 'search')
  const others = fields.filter((field) => field !== main)
  // The default order is already the search box's best match.
  const offered = orders ?? ordersOf(others)
  return (
    <div className="qbe-layout">
      {main && (
        <div
          className="qbe-bar"
          role="search"
          aria-labelledby={`${id}${keyOf(FIRST_ROW, main.name)}-label`}
        >
          <QbeField name={main.name} />
          <SubmitButton />
        </div>
      )}
      <Filters fields={others} hasSubmit={!main} />
      <div className="qbe-main">
        <div className="qbe-alternatives">
          <AlternativeRows />
        </div>
        <div className="qbe-toolbar">
          <QbeCount />
          <QbeSort orders={offered} />
          {toolbar}
        </div>
        <QbeChips />
        <QbeIssues />
        <QbeNotices />
        <QbeHits renderHit={renderHit} similar={similar} />
        <QbePager />
      </div>
    </div>
  )
}

/** Where there is no room beside the results, the stylesheet shows the button and folds the panel. */
function Filters({
  fields,
  hasSubmit,
}: {
  fields: FieldDescription[]
  hasSubmit: boolean
}): ReactNode {
  const names = fields.map((field) => field.name)
  const { id, store, reset, debounce } = useSetup()
  const messages = useSearchMessages()
  const [isOpen, setOpen] = useState(false)
  const active = useChips().filter(({ field }) => field && names.includes(field.name)).length
  const hasError = useStore(store, () => fields.some((field) => store.hasError(field, FIRST_ROW)))
  // An error must not be folded out of sight.
  if (hasError && !isOpen) setOpen(true)
  return (
    <div className="qbe-side">
      <button
        type="button"
        hidden
        className="qbe-button qbe-toggle"
        aria-expanded={isOpen}
        aria-controls={`${id}filters`}
        onClick={() => setOpen(!isOpen)}
      >
        {messages.filters} {active > 0 && <span className="qbe-badge">{active}</span>}
      </button>
      <div
        className="qbe-panel"
        id={`${id}filters`}
        role="group"
        aria-label={messages.filters}
        data-open={isOpen}
      >
        <QbeFields names={names} />
        <div className="qbe-actions">
          {(hasSubmit || debounce === undefined) && <SubmitButton />}
          <button type="button" className="qbe-button" onClick={reset}>
            {messages.reset}
          </button>
          <AddAlternative />
        </div>
      </div>
    </div>
  )
}
