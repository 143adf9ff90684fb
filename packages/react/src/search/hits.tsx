import { QbeError, type Hit } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { contentOf } from '../form/identity.ts'
import { ChipList, useChips } from '../parts/chips.tsx'
import { useQbeSearchContext, useSearchMessages } from './context.ts'
import { resultsId } from './show-results.ts'
import { QbeSimilar } from './similar.tsx'

/** What {@link QbeHits} takes. */
export interface QbeHitsProps<Row = unknown> {
  readonly renderHit: (hit: Hit<Row>) => ReactNode
  /** Gives each hit a "Find similar" button, which searches for these values, by helper name. */
  readonly similar?: (row: Row) => object
}

/**
 * The page of hits, or what stands in for it: loading, nothing found, or an error with a retry.
 *
 * @example
 * ```tsx
 * import { QbeHits } from '@qbe-kit/react'
 *
 * export const hits = <QbeHits<{ title: string }> renderHit={(hit) => <h3>{hit.row.title}</h3>} />
 * ```
 */
export function QbeHits<Row>({ renderHit, similar }: QbeHitsProps<Row>): ReactNode {
  const { hits, error, isLoading } = useQbeSearchContext<unknown, Row>()
  const { id } = useSetup()
  return (
    <div
      className="qbe-results"
      id={resultsId(id)}
      role="group"
      aria-label={useSearchMessages().results}
      aria-busy={isLoading}
    >
      {error && <Failure error={error} />}
      {!hits && !error && <div className="qbe-skeleton" />}
      {hits?.length === 0 && <NoHits />}
      {hits?.[0] && (
        <ol className="qbe-hits">
          {withKeys(hits).map(([key, hit]) => (
            <li key={key} className="qbe-hit">
              {renderHit(hit)}
              {similar && <QbeSimilar values={similar(hit.row)} />}
            </li>
          ))}
        </ol>
      )}
    </div>
  )
}

/** A row need not hold its key. Its content serves, so that a hit's state never passes to another. */
function withKeys<Row>(hits: readonly Hit<Row>[]): [string, Hit<Row>][] {
  const seen = new Map<string, number>()
  return hits.map((hit) => {
    const content = contentOf(hit.row)
    const repeats = seen.get(content) ?? 0
    seen.set(content, repeats + 1)
    return [`${repeats}${content}`, hit]
  })
}

function Failure({ error }: { error: Error }): ReactNode {
  const { retry, firstPage } = useQbeSearchContext()
  const messages = useSearchMessages()
  const known = QbeError.from(error)
  const isRefusal = known?.code === 'invalid_input'
  const action = isRefusal ? firstPage : retry
  return (
    <div className="qbe-state qbe-failure">
      <p role="alert">{messages.failure(known)}</p>
      {action && (
        <button type="button" className="qbe-button" onClick={action}>
          {isRefusal ? messages.firstPage : messages.retry}
        </button>
      )}
    </div>
  )
}

function NoHits(): ReactNode {
  const { firstPage } = useQbeSearchContext()
  const messages = useSearchMessages()
  const chips = useChips()
  return (
    <div className="qbe-state">
      <p>{firstPage ? messages.pastTheEnd : messages.noResults}</p>
      {firstPage ? (
        <button type="button" className="qbe-button" onClick={firstPage}>
          {messages.firstPage}
        </button>
      ) : (
        chips[0] && (
          <>
            <p className="qbe-hint">{messages.dropFilters}</p>
            <ChipList chips={chips} label={messages.dropFilters} />
          </>
        )
      )}
    </div>
  )
}
