import { sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { refuseHelper } from '../error.ts'
import type { Qbe } from '../registry/qbe.ts'
import { bareName, tableIdentifier } from '../registry/table.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { IndexDefinition, TableName } from './definition.ts'
import type { LabelOptions, StorageOptions } from './options.ts'

/** What `related` takes. */
export interface RelatedOptions extends LabelOptions, Pick<StorageOptions, 'index'> {
  /** The join condition, given the aliases of the two rows, and of the `through` row. */
  readonly on: (parent: Fragment, child: Fragment, link: Fragment) => Fragment
  /** The link table of a many-to-many relation. */
  readonly through?: TableName
}

const CHILD = sql`qbe_child`
const LINK = sql`qbe_link`
const JOINED_COLUMN = String.raw`qbe_(parent|child|link)\.("(?:[^"]|"")+"|\w+)`

/**
 * Rows that have at least one related row meeting all the nested criteria.
 *
 * @example
 * ```ts
 * import { defineQbe, related, scalar } from '@qbe-kit/core'
 * import { sql } from '@qbe-kit/sql'
 *
 * const reviews = defineQbe({
 *   table: 'reviews',
 *   key: 'id',
 *   helpers: { stars: scalar('stars', { type: 'int' }) },
 * })
 * const review = related(reviews, { on: (book, review) => sql`${review}.book_id = ${book}.id` })
 * // Takes { stars: { min: 4 } }
 * ```
 */
export function related<TCriteria>(
  registry: Qbe<TCriteria>,
  options: RelatedOptions,
): Helper<Criterion<TCriteria, Missing>, false> {
  const { on, through } = options
  const nested = registry as Qbe
  const link = through ? sql`, ${tableIdentifier(through)} AS ${LINK}` : sql``
  return defineBuiltIn<Fragment>((source) => {
    checkOptions(source, options, 'on through')
    if ('facet' in options ? options.facet : 'suggest' in options && options.suggest) {
      refuseHelper(
        source,
        'is a relation, which only filters. For a facet or suggestions, use reference',
      )
    }
    return {
      nested,
      control: 'group',
      where(condition, { table }) {
        const own = sql.identifier(bareName(nested.table))
        // This form names no column but those it tests, so it also suits a role with grants on few.
        if (!through && own.inline() !== table.inline()) {
          return sql`EXISTS (SELECT 1 FROM ${tableIdentifier(nested.table)} WHERE (${on(table, own, LINK)}) AND (${condition}))`
        }
        // In the inner query the child keeps its own name, so its SQL means what it means alone.
        const children = sql`SELECT * FROM ${tableIdentifier(nested.table)} WHERE ${condition}`
        const isJoined = on(table, CHILD, LINK)
        return sql`EXISTS (SELECT 1 FROM (${children}) AS ${CHILD}${link} WHERE ${isJoined})`
      },
      index: () => joinIndexes(nested, options),
      ...options,
    }
  })
}

/** An index for each column that `on` plainly equates with another. */
function joinIndexes(child: Qbe, { on, through }: RelatedOptions): IndexDefinition[] {
  const equalities = on(sql`qbe_parent`, CHILD, LINK)
    .inline()
    .matchAll(new RegExp(String.raw`${JOINED_COLUMN}\s*=\s*${JOINED_COLUMN}(?!\w|\s*[-#[:])`, 'g'))
  return [...equalities]
    .flatMap((found) => [found.slice(1, 3), found.slice(3, 5)])
    .flatMap(([side, column = '']): IndexDefinition[] => {
      if (side === 'child' && child.key[0] === column.replace(/^"|"$/g, '')) return []
      const table = side === 'child' ? child.table : side === 'link' ? through : undefined
      return [{ on: sql.raw(column), table }]
    })
}
