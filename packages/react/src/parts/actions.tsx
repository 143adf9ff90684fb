import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import { Button } from './elements.tsx'

export function SubmitButton(): ReactNode {
  const { id, messages } = useSetup()
  return (
    <Button type="submit" form={id} variant="primary">
      {messages.submit}
    </Button>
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
      <Button onClick={reset}>{messages.reset}</Button>
    </div>
  )
}
