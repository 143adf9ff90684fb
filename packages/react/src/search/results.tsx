import { QbeError, type Hit } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { contentOf } from '../form/identity.ts'
import { ChipList, useChips } from '../parts/chips.tsx'
import { Button } from '../parts/elements.tsx'
import { useQbeSearchContext, useSearchMessages } from './context.ts'
import { denialOf, TooLongError } from './failure.ts'
import { resultsId } from './show-results.ts'
import { useReturn } from './use-return.ts'

/** What goes round a list or a table of hits, and stands in for it when there is none. */
export function Results({ children }: { readonly children: ReactNode }): ReactNode {
  const { hits, error, isLoading } = useQbeSearchContext()
  const { id } = useSetup()
  useReturn()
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
      {hits?.[0] && children}
    </div>
  )
}

/** A row need not hold its key. Its content serves, so that a hit's state never passes to another. */
export function withKeys<Row>(hits: readonly Hit<Row>[] = []): [string, Hit<Row>][] {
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
  const cause = error instanceof TooLongError ? 'tooLong' : denialOf(error)
  const isRefusal = known?.code === 'invalid_input'
  // Somebody who has signed in elsewhere can try again. The other causes will not pass.
  const action = isRefusal ? firstPage : (!cause || cause === 'unauthorized') && retry
  return (
    <div className="qbe-state qbe-failure">
      <p role="alert">{cause ? messages[cause] : messages.failure(known)}</p>
      {action && (
        <Button onClick={action}>{isRefusal ? messages.firstPage : messages.retry}</Button>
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
        <Button onClick={firstPage}>{messages.firstPage}</Button>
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
