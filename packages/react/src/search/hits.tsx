import type { Hit } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useQbeSearchContext } from './context.ts'
import { Results, withKeys } from './results.tsx'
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
  const { hits } = useQbeSearchContext<unknown, Row>()
  return (
    <Results>
      <ol className="qbe-hits">
        {withKeys(hits).map(([key, hit]) => (
          <li key={key} className="qbe-hit" data-hit="">
            {renderHit(hit)}
            {similar && <QbeSimilar values={similar(hit.row)} />}
          </li>
        ))}
      </ol>
    </Results>
  )
}
