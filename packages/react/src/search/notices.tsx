import type { Notice } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { Button } from '../parts/elements.tsx'
import { useQbeSearchContext, useSearchMessages } from './context.ts'

/**
 * What the server has to say about a search. Where it changed the text, a button searches as typed.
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
  const { helper = '', correction, strict } = notice
  const typed = criteria[helper]
  if (typeof typed !== 'string') return messages.notice(notice)
  const offer = (text: string, label: string): ReactNode => (
    <Button
      variant="link"
      onClick={() => search({ criteria: { ...criteria, [helper]: text }, orderBy })}
    >
      {label}
    </Button>
  )
  if (strict) {
    return (
      <>
        {messages.notice(notice)} {offer(strict, messages.searchStrictly(typed, notice))}
      </>
    )
  }
  return correction ? offer(correction, messages.correction(correction)) : messages.notice(notice)
}
