import type { ReactNode } from 'react'
import { useSetup, useStore } from '../form/context.ts'
import { ROOT } from '../form/store.ts'

/**
 * The issues that belong to no control, such as an unknown sort name in the URL.
 *
 * @example
 * ```tsx
 * import { QbeIssues } from '@qbe-kit/react'
 *
 * export const issues = <QbeIssues />
 * ```
 */
export function QbeIssues(): ReactNode {
  const message = useStore(useSetup().store, (store) => store.errorAt(ROOT))
  return (
    message && (
      <p className="qbe-error" role="alert">
        {message}
      </p>
    )
  )
}
