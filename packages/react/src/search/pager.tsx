import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { useQbeSearchContext, useSearchMessages } from './context.ts'
import { showResults } from './show-results.ts'

/**
 * The buttons for the previous and the next page, where there is more than one.
 *
 * @example
 * ```tsx
 * import { QbePager } from '@qbe-kit/react'
 *
 * export const pager = <QbePager />
 * ```
 */
export function QbePager(): ReactNode {
  const { previousPage, nextPage } = useQbeSearchContext()
  const { id } = useSetup()
  const messages = useSearchMessages()
  const button = (text: string, go: (() => void) | undefined): ReactNode => (
    <button
      type="button"
      className="qbe-button"
      disabled={!go}
      onClick={() => {
        go?.()
        showResults(id)
      }}
    >
      {text}
    </button>
  )
  return (
    (previousPage ?? nextPage) && (
      <div className="qbe-pager">
        {button(messages.previousPage, previousPage)}
        {button(messages.nextPage, nextPage)}
      </div>
    )
  )
}
