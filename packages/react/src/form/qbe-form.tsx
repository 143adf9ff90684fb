import { toModel, type QbeModel, type SearchState } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { QbeActions } from '../parts/actions.tsx'
import { QbeAlternatives } from '../parts/alternatives.tsx'
import { QbeChips } from '../parts/chips.tsx'
import { QbeFields } from '../parts/field.tsx'
import { QbeIssues } from '../parts/issues.tsx'
import { QbeSort } from '../parts/sort.tsx'
import { SetupContext } from './context.ts'
import { FormElement, rootProps } from './form-element.tsx'
import type { QbeFormOptions, QbeSource } from './types.ts'
import { useFormSetup } from './use-qbe-form.ts'

/** What {@link QbeForm} takes. */
export interface QbeFormProps<Registry = QbeSource> extends QbeFormOptions<Registry> {
  /** Where a GET goes when there is no JavaScript or no `onSubmit`. Default: this page. */
  readonly action?: string
  readonly className?: string
  /** Tells two forms on a page apart. */
  readonly 'aria-label'?: string
  /** Your own layout, made of parts such as `<QbeField>`. */
  readonly children?: ReactNode
}

/**
 * A search form with a labelled control for each helper. It needs no provider and no server.
 *
 * @example
 * ```tsx
 * import { defineQbe, scalar } from '@qbe-kit/core'
 * import { QbeForm } from '@qbe-kit/react'
 *
 * const books = defineQbe({ table: 'books', key: 'id', helpers: { year: scalar('year', { type: 'int' }) } })
 * export const form = <QbeForm qbe={books} onSubmit={({ criteria }) => console.log(criteria.year)} />
 * ```
 */
export function QbeForm<Registry extends QbeSource>(typed: QbeFormProps<Registry>): ReactNode {
  const props = typed as unknown as QbeFormProps
  const { action, prefix } = props
  const navigate = (state: SearchState): void => {
    const params = toModel(props.qbe as QbeModel).toSearchParams(state, { prefix })
    location.assign(new URL(`?${params.toString()}`, new URL(action ?? '', location.href)))
  }
  const setup = useFormSetup({ ...props, onSubmit: props.onSubmit ?? navigate })
  return (
    <SetupContext value={setup}>
      <FormElement
        {...rootProps(setup, 'qbe-form', props.className)}
        role="search"
        aria-label={props['aria-label']}
        action={action}
      >
        {props.children ?? (
          <>
            <QbeFields />
            <QbeAlternatives />
            <QbeChips unshownOnly />
            <QbeIssues />
            <div className="qbe-toolbar">
              <QbeActions />
              <QbeSort />
            </div>
          </>
        )}
      </FormElement>
    </SetupContext>
  )
}
