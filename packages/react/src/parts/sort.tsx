import type { FieldDescription } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { findField } from '../draft/draft.ts'
import { useSetup, useStore } from '../form/context.ts'
import { Label, Select } from './elements.tsx'

export const ordersOf = (fields: readonly FieldDescription[]): string[] =>
  fields.flatMap(({ name, order }) =>
    order === 'rank' ? [`-${name}`] : order ? [name, `-${name}`] : [],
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
  const sort = useStore(store, ({ draft }) => draft.sort)
  const offered = orders ?? ordersOf(fields)
  const describe = (term: string): string => {
    const field = findField(model.describe().fields, term.replace('-', ''))
    return field ? messages.order(messages.label(field), term.startsWith('-'), field) : term
  }
  const choices = [...new Set([...offered, sort])].filter(Boolean)
  if (choices.length === 0) return null
  return (
    <div className="qbe-sort">
      <Label htmlFor={`${id}sort`}>{messages.sort}</Label>
      <Select
        id={`${id}sort`}
        name={`${prefix}sort`}
        form={id}
        options={[
          { value: '', label: messages.defaultOrder },
          ...choices.map((value) => ({ value, label: value.split(',').map(describe).join(', ') })),
        ]}
        value={sort}
        onValueChange={(value) => store.update((draft) => ({ ...draft, sort: value }))}
      />
    </div>
  )
}
