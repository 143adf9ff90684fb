import type { FieldDescription, Hit, Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { findField } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import type { FieldName, QbeSource } from '../form/types.ts'
import { describeValue } from '../text/describe-criteria.ts'
import { isDated, isNumeric } from '../text/form-messages.ts'
import type { SortName } from './checks.ts'
import { useQbeSearchContext } from './context.ts'
import { Results, withKeys } from './results.tsx'
import { QbeSnippet, textOf } from './snippet.tsx'

type ColumnName<Registry, Row> =
  | FieldName<Registry>
  | (unknown extends Row ? string : keyof Row & string)

/** One column of a table of hits. */
export interface QbeColumn<Registry = QbeSource, Row = unknown> {
  /** The row's member to show. A helper of that name gives the header and the order. */
  readonly name?: ColumnName<Registry, Row>
  readonly header?: ReactNode
  readonly cell?: (hit: Hit<Row>) => ReactNode
  /** The helper to sort by, where that is not `name`; or `false`. */
  readonly sort?: SortName<Registry> | false
  /** Default: `end` for a numeric helper. */
  readonly align?: 'start' | 'end'
}

/** What {@link QbeTable} takes. */
export interface QbeTableProps<Registry = QbeSource, Row = unknown> {
  /** A name alone stands for `{ name }`. */
  readonly columns: readonly (ColumnName<Registry, Row> | QbeColumn<Registry, Row>)[]
  /** Where a hit leads. Its first cell is the link. */
  readonly href?: (row: Row) => string
}

interface Column extends QbeColumn {
  readonly field: FieldDescription | undefined
}

/**
 * The hits as a table, with headers that sort.
 *
 * @example
 * ```tsx
 * import { QbeTable } from '@qbe-kit/react'
 *
 * export const table = <QbeTable columns={['title', { name: 'year', header: 'Published' }]} />
 * ```
 */
export function QbeTable<Registry = QbeSource, Row = unknown>(
  typed: QbeTableProps<Registry, Row>,
): ReactNode {
  const { columns: given, href } = typed as QbeTableProps
  const { hits } = useQbeSearchContext()
  const { fields } = useSetup().model.describe()
  const columns = given.map((one): Column => {
    const column = typeof one === 'string' ? { name: one } : one
    const field = findField(fields, column.name ?? '')
    const isNumber = field && isNumeric(field) && !field.labelled
    return { field, align: isNumber ? 'end' : undefined, ...column }
  })
  return (
    <Results>
      <div className="qbe-table">
        <table>
          <thead>
            <tr>
              {columns.map((column, at) => (
                <Header key={at} {...column} />
              ))}
            </tr>
          </thead>
          <tbody>
            {withKeys(hits).map(([key, hit]) => (
              <tr key={key} data-hit="">
                {columns.map((column, at) => {
                  const content = column.cell ? column.cell(hit) : <Value hit={hit} {...column} />
                  return (
                    <td key={at} data-align={column.align}>
                      {href && at === 0 ? <a href={href(hit.row)}>{content}</a> : content}
                    </td>
                  )
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Results>
  )
}

function Header({ name, field, header, sort, align }: Column): ReactNode {
  const { state, mergeState } = useQbeSearchContext()
  const { model, messages } = useSetup()
  const { fields, defaultOrder } = model.describe()
  const sorter = sort === false ? undefined : sort ? findField(fields, sort) : field
  const about = field ?? sorter
  const label =
    header ?? (about ? messages.label(about) : name?.replace(/^./, (c) => c.toUpperCase()))
  const isRanked = fields.some((one) => one.order === 'rank' && one.name in state.criteria)
  const [by, isDescending] = [state.orderBy[0] ?? (isRanked ? [] : (defaultOrder[0] ?? []))].flat()
  const direction = isDescending ? 'descending' : 'ascending'
  const isSorted = sorter && sorter.name === by
  return (
    <th scope="col" data-align={align} aria-sort={isSorted ? direction : undefined}>
      {sorter?.order === 'value' ? (
        <button
          type="button"
          className="qbe-sorter"
          onClick={() => mergeState({ orderBy: [[sorter.name, !!isSorted && !isDescending]] })}
        >
          {label}
        </button>
      ) : (
        label
      )}
    </th>
  )
}

function Value({ hit, name = '', field }: Column & { hit: Hit }): ReactNode {
  const setup = useSetup()
  const { locale, messages, timeZone } = setup
  const describe = (value: unknown): string => {
    // Text with no zone is not an instant, so it is left as it is.
    const isInstant = field && isDated(field) && /[T ].*(Z|[+-][\d:]+)$/.test(String(value))
    if (value instanceof Date || isInstant) {
      return new Date(value as Date).toLocaleDateString(locale, { dateStyle: 'medium', timeZone })
    }
    if (field) return describeValue(value as Primitive, field, setup)
    return typeof value === 'boolean' ? messages[value ? 'yes' : 'no'] : String(value)
  }
  const text = [(hit.row as Record<string, unknown>)[name] ?? []].flat().map(describe).join(', ')
  const marked = Object.values({ ...hit.snippets, ...hit.highlights }).find(
    (parts) => textOf(parts) === text,
  )
  return <QbeSnippet parts={marked}>{text}</QbeSnippet>
}
