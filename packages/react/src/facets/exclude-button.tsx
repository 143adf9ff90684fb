import type { FieldDescription, Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { setExcluded } from '../draft/exclude.ts'
import { useSetup } from '../form/context.ts'
import { Button } from '../parts/elements.tsx'
import { useSearchMessages } from '../search/context.ts'
import { describeValue } from '../text/describe-criteria.ts'

interface Props {
  readonly field: FieldDescription
  readonly value: Primitive
  readonly isExcluded: boolean
}

/** Leaves out the rows with one value, or lets them back in. Where nothing hovers it is an icon. */
export function ExcludeButton({ field, value, isExcluded }: Props): ReactNode {
  const setup = useSetup()
  const { store } = setup
  const messages = useSearchMessages()
  return (
    <div className="qbe-exclude" data-excluded={isExcluded}>
      <Button
        variant="link"
        aria-label={messages.excludeValue(describeValue(value, field, setup))}
        aria-pressed={isExcluded}
        onClick={() => store.update((draft) => setExcluded(draft, field.name, value, !isExcluded))}
      >
        <span className="qbe-exclude-word">
          {isExcluded ? messages.excluded : messages.exclude}
        </span>
      </Button>
    </div>
  )
}
