import type { AnyCriteria, FieldDescription } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { findField, isRecord } from '../draft/draft.ts'
import { fromDraft } from '../draft/from-draft.ts'
import { toSort } from '../draft/to-draft.ts'
import { useSetup, useStore } from '../form/context.ts'
import { Label, Select } from './elements.tsx'

export const ordersOf = (fields: readonly FieldDescription[]): string[] =>
  fields.flatMap(({ name, order }) =>
    order === 'rank' ? [`-${name}`] : order ? [name, `-${name}`] : [],
  )

/** Whether there is text to rank by, which then comes before the default order. */
const isRanked = (criteria: AnyCriteria, fields: readonly FieldDescription[]): boolean =>
  Object.entries(criteria).some(([name, criterion]) =>
    name === '$or' || name === '$and'
      ? (criterion as AnyCriteria[]).some((part) => isRanked(part, fields))
      : findField(fields, name)?.order === 'rank' && !isRecord(criterion),
  )

/**
 * Chooses the order: among those given, written as in a URL, or else all that the fields have.
 *
 * @example
 * ```tsx
 * import { QbeSort } from '@qbe-kit/react'
 *
 * export const sort = <QbeSort orders={['-stars', 'title', '-year,title']} />
 * ```
 */
export function QbeSort({ orders }: { readonly orders?: readonly string[] }): ReactNode {
  const { id, store, model, fields, messages, prefix } = useSetup()
  const { fields: all, defaultOrder } = model.describe()
  const sort = useStore(store, ({ draft }) => draft.sort)
  const ranks = useStore(store, ({ draft }) => isRanked(fromDraft(draft, fields).criteria, all))
  const describeTerm = (term: string): string => {
    const field = findField(all, term.replace('-', ''))
    return field ? messages.order(messages.label(field), term.startsWith('-'), field) : term
  }
  const describe = (order: string): string => order.split(',').map(describeTerm).join(', ')
  const offered = [...new Set([...(orders ?? ordersOf(fields)), sort])].filter(Boolean)
  if (offered.length === 0) return null
  const implied = ranks ? '' : toSort(defaultOrder)
  const unchosen = ranks ? messages.relevance : describe(implied) || messages.defaultOrder
  const choices = offered.filter((order) => order !== implied || order === sort)
  return (
    <div className="qbe-sort">
      <Label htmlFor={`${id}sort`}>{messages.sort}</Label>
      <Select
        id={`${id}sort`}
        name={`${prefix}sort`}
        form={id}
        options={[
          { value: '', label: unchosen },
          ...choices.map((value) => ({ value, label: describe(value) })),
        ]}
        value={sort}
        onValueChange={(value) => store.update((draft) => ({ ...draft, sort: value }))}
      />
    </div>
  )
}
