import type { ReactNode } from 'react'
import { isBlank } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { Button } from '../parts/elements.tsx'
import { useSearchMessages } from './context.ts'
import { showResults } from './show-results.ts'

/**
 * A button that fills the form from a row's values, by helper name, as `qbe.example` does. It is
 * left out when the values give no criteria.
 *
 * @example
 * ```tsx
 * import { QbeSimilar } from '@qbe-kit/react'
 *
 * export const similar = <QbeSimilar values={{ keywords: ['newt', 'pond'] }} />
 * ```
 */
export function QbeSimilar({ values }: { readonly values: object }): ReactNode {
  const { id, model, search } = useSetup()
  const messages = useSearchMessages()
  const criteria = model.example(values)
  function findSimilar(): void {
    search({ criteria })
    showResults(id)
  }
  return (
    !isBlank(criteria) && (
      <Button variant="link" className="qbe-similar" onClick={findSimilar}>
        {messages.findSimilar}
      </Button>
    )
  )
}
