import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { formatCount } from '../text/count.ts'
import { useQbeSearchContext, useSearchMessages } from './context.ts'

export function useCountText(): string | undefined {
  const { count } = useQbeSearchContext()
  const { locale } = useSetup()
  const messages = useSearchMessages()
  return count && messages.resultCount(formatCount(count, locale), count.count, count.accuracy)
}

/**
 * How many rows match: "42 results", "About 53,000 results" or "10,000+ results". It is announced.
 *
 * @example
 * ```tsx
 * import { QbeCount } from '@qbe-kit/react'
 *
 * export const count = <QbeCount />
 * ```
 */
export function QbeCount(): ReactNode {
  const { error } = useQbeSearchContext()
  const text = useCountText()
  const messages = useSearchMessages()
  return (
    <p className="qbe-count" role="status">
      {/* Read out for every search, "Searching" would drown the counts. */}
      {text ?? (!error && <span aria-hidden>{messages.loading}</span>)}
    </p>
  )
}
