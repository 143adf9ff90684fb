import type { Notice } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { useQbeSearchContext, useSearchMessages } from './context.ts'

/**
 * What the server has to say about a search. A spelling correction is a button that applies it.
 *
 * @example
 * ```tsx
 * import { QbeNotices } from '@qbe-kit/react'
 *
 * export const notices = <QbeNotices />
 * ```
 */
export function QbeNotices(): ReactNode {
  const { notices } = useQbeSearchContext()
  return (
    <div className="qbe-notices" aria-live="polite">
      {notices.map((notice, at) => (
        <p key={at} className="qbe-notice">
          <NoticeText notice={notice} />
        </p>
      ))}
    </div>
  )
}

function NoticeText({ notice }: { notice: Notice }): ReactNode {
  const { criteria, orderBy } = useQbeSearchContext().state
  const { search } = useSetup()
  const messages = useSearchMessages()
  const { helper, correction } = notice
  if (!helper || !correction || typeof criteria[helper] !== 'string') return messages.notice(notice)
  const correct = (): void => search({ criteria: { ...criteria, [helper]: correction }, orderBy })
  return (
    <button type="button" className="qbe-link" onClick={correct}>
      {messages.correction(correction)}
    </button>
  )
}
