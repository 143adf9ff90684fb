import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'

export function SubmitButton(): ReactNode {
  const { id, messages } = useSetup()
  return (
    <button type="submit" form={id} className="qbe-button qbe-primary">
      {messages.submit}
    </button>
  )
}

/**
 * The Search and Reset buttons.
 *
 * @example
 * ```tsx
 * import { QbeActions } from '@qbe-kit/react'
 *
 * export const buttons = <QbeActions />
 * ```
 */
export function QbeActions(): ReactNode {
  const { reset, messages } = useSetup()
  return (
    <div className="qbe-actions">
      <SubmitButton />
      <button type="button" className="qbe-button" onClick={reset}>
        {messages.reset}
      </button>
    </div>
  )
}
