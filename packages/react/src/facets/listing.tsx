import type { CountResult, Primitive } from '@qbe-kit/core'
import { useState, type ReactNode } from 'react'
import { isBlank } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { Button } from '../parts/elements.tsx'
import { useQbeSearchContext, useSearchMessages } from '../search/context.ts'
import { formatCount } from '../text/count.ts'
import { useQbeFacet } from './use-facet.ts'

/** How many values each press of "Show more" leads to. One more is fetched, to know of others. */
const STEPS = [6, 30, 199]

interface Listing {
  /** Most frequent first. The chosen values are always among them. */
  readonly values: Primitive[]
  readonly countOf: (value: Primitive) => ReactNode
  readonly isStale: boolean
  /** "Show more", or why there is nothing to show. */
  readonly footer: ReactNode
  readonly isEmpty: boolean
}

/** What a list of checkboxes and a tree have in common. */
export function useListing(name: string, chosen: readonly Primitive[]): Listing {
  const messages = useSearchMessages()
  const [step, setStep] = useState(0)
  const size = STEPS[step] ?? 0
  const { facet, isStale, error } = useQbeFacet(name, { limit: size + 1 })
  const counts = new Map(facet?.values.map(({ value, count }) => [value as Primitive, count]))
  const known = [...counts.keys()].filter((value) => !isBlank(value))
  const values = [...new Set([...known.slice(0, size), ...chosen])]
  const hasMore = known.some((value) => !values.includes(value)) && step < STEPS.length - 1
  return {
    values,
    isStale,
    isEmpty: facet !== undefined && values.length === 0,
    countOf(value) {
      const count = counts.get(value)
      return facet && count !== undefined && <FacetCount count={count} accuracy={facet.accuracy} />
    },
    footer: error ? (
      <FacetFailure />
    ) : (
      (hasMore || (step > 0 && values.length > (STEPS[0] ?? 0))) && (
        <Button variant="link" className="qbe-more" onClick={() => setStep(hasMore ? step + 1 : 0)}>
          {hasMore ? messages.showMore : messages.showFewer}
        </Button>
      )
    ),
  }
}

function FacetCount(result: CountResult): ReactNode {
  const text = formatCount(result, useSetup().locale)
  return <span className="qbe-tally">{useSearchMessages().facetCount(text, result.accuracy)}</span>
}

/** When the search itself has failed, its message and its button are enough. */
export function FacetFailure(): ReactNode {
  const { error, isLoading, retry } = useQbeSearchContext()
  const messages = useSearchMessages()
  return (
    !error &&
    !isLoading && (
      <p className="qbe-hint">
        {messages.facetFailed}{' '}
        <Button variant="link" onClick={retry}>
          {messages.retry}
        </Button>
      </p>
    )
  )
}
