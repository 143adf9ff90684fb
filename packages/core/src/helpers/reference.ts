import { sql, type Fragment } from '@qbe-kit/sql'
import type { All, Criterion, Given, Missing } from '../criteria/types.ts'
import { refuseHelper } from '../error.ts'
import { bind, cast } from '../expressions/cast.ts'
import { naturalKey, type NaturalOrderOptions } from '../expressions/natural-order.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { tableIdentifier } from '../registry/table.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { HelperContext, IndexDefinition, TableName } from './definition.ts'
import type { LabelOptions, StorageOptions } from './options.ts'
import { pathTo, reached } from './reference-path.ts'

type KeyType = 'text' | 'int' | 'bigint' | 'numeric' | 'uuid'

/** A table between two others: `from` holds this row's column, and `to` the other table's key. */
interface Through {
  readonly table: TableName
  readonly from: string
  readonly to: string
}

/** What `reference` takes. */
export interface ReferenceOptions
  extends LabelOptions, NaturalOrderOptions, Omit<StorageOptions, 'stored'> {
  /** The other table. */
  readonly table: TableName
  /** Its unique column, whose values are the criteria. */
  readonly key: string
  /** What people see: an expression on the other table. */
  readonly text: Expression
  /** A link table, or the table that is one step on the way. */
  readonly through?: Through
  /** A row may reach several. Default: whether there is a `through`. */
  readonly many?: boolean
  /** The key's type. Without it a key may be a number or text, and comes back as text. */
  readonly type?: KeyType
  /** Default true. */
  readonly facet?: boolean
  /** Default true. */
  readonly suggest?: boolean
}

type KeyOf<Options> = Options extends { type: infer Type extends KeyType }
  ? Given<Type>
  : string | number

type IsMany<Options> = Options extends { many: false }
  ? false
  : Options extends { through: Through }
    ? true
    : false

/** Each key of `{ all }` is a join to plan. A few narrow the rows, which are then tested for the rest. */
const MAX_JOINED = 4

/**
 * A foreign key that people see by name: filtered by key, and counted, suggested and sorted by text.
 *
 * @example
 * ```ts
 * import { reference } from '@qbe-kit/core'
 *
 * const genre = reference('genre_id', { table: 'genre', key: 'genre_id', text: 'name' })
 * const playlists = reference('track_id', {
 *   through: { table: 'playlist_track', from: 'track_id', to: 'playlist_id' },
 *   table: 'playlist',
 *   key: 'playlist_id',
 *   text: 'name',
 * })
 * ```
 */
export function reference<const Options extends ReferenceOptions>(
  expression: Expression,
  options: Options & Record<Exclude<keyof Options, keyof ReferenceOptions>, never>,
): Helper<
  Criterion<KeyOf<Options>, Missing | (IsMany<Options> extends true ? All<KeyOf<Options>> : never)>,
  IsMany<Options> extends true ? false : true
> {
  const { table, key, text, through, many = Boolean(through), ...rest }: ReferenceOptions = options
  const { type = 'text' } = rest

  return defineBuiltIn((source) => {
    checkOptions(source, options, 'table key text through many')
    const { name } = source
    if (!table || !key || !text)
      refuseHelper(source, 'needs the table, key and text of the rows that it refers to')
    if (through ? !(through.table && through.from && through.to) : many) {
      refuseHelper(source, 'needs through: { table, from, to }')
    }
    const own = resolve(expression, source)
    const shown = resolve(text, { name, document: undefined })
    const isJson = own.kind === 'json'
    // Qualified, so that a column which the other table lacks is never taken for this row's.
    const other = (column: Fragment): Fragment => sql`${tableIdentifier(table)}.${column}`
    // What JSON holds is text, unless `type` says how to read it.
    const asOwn = (column: Fragment): Fragment =>
      isJson && (through || type === 'text') ? sql`${column}::text` : column
    const keyColumn = other(sql.identifier(key))
    const target = {
      table,
      many,
      keyColumn: key,
      key: through ? keyColumn : asOwn(keyColumn),
      text: shown.kind === 'column' ? other(shown.text) : shown.text,
      through: through && { ...through, links: linksOf(through, asOwn) },
    }
    const sortKey = rest.naturalOrder ? naturalKey : (value: Fragment) => value
    const path = pathTo(name, target, sortKey)
    const { reaches } = path
    const where = (value: unknown, context: HelperContext): Fragment =>
      reaches((found) => sql`${found} = ${bind(value, type)}`, context)

    function whereAll(values: unknown[], context: HelperContext): Fragment {
      const [joined, others] = [values.slice(0, MAX_JOINED), values.slice(MAX_JOINED)]
      const conditions = joined.map((value) => where(value, context))
      if (others.length > 0)
        conditions.push(sql`ARRAY(SELECT qbe_key ${reached(path, context)}) @> ${others}`)
      return sql.all(conditions)
    }

    return {
      control: 'reference',
      reference: path,
      takesNumbers: true,
      orderNeedsValue: false,
      expression: isJson && !through && type !== 'text' ? cast(own.text, type, false) : own.text,
      where,
      whereAny: (values, context) =>
        reaches((found) => sql`${found} = ANY(${bind(values, `${type}[]`)})`, context),
      whereAll: many ? whereAll : undefined,
      missing: (context) =>
        through || context.scopeOf?.(name)
          ? sql`NOT EXISTS (SELECT ${reached(path, context)})`
          : sql`${context.expression} IS NULL`,
      order: many
        ? undefined
        : (_, context) => sql`(SELECT ${sortKey(sql`qbe_text`)} ${reached(path, context)})`,
      index: (context) => [
        { on: context.expression },
        ...linkIndexes(through, many),
        ...(many || !isIndexable(shown.text) ? [] : [{ table, on: sortKey(shown.text) }]),
      ],
      ...rest,
      facet: (rest.facet ?? true) && 'values',
      suggest: rest.suggest ?? true,
    }
  })
}

/** Other functions, such as `concat`, and subqueries may be refused by an index. */
const isIndexable = (text: Fragment): boolean =>
  !/\w\s*\(|::|\bselect\b/i.test(
    text.inline().replace(/"[^"]*"|'[^']*'|\b(coalesce|lower|upper|trim|nullif)\b/gi, ' '),
  )

function linksOf({ table, from, to }: Through, asOwn: (column: Fragment) => Fragment): Fragment {
  const column = (name: string): Fragment => sql.identifier('qbe_link', name)
  const ends = sql`${asOwn(column(from))} AS qbe_from, ${column(to)} AS qbe_to`
  return sql`SELECT ${ends} FROM ${tableIdentifier(table)} AS qbe_link`
}

/** Each way across the link table is read from an index alone. To one, `from` is unique already. */
function linkIndexes(through: Through | undefined, many: boolean): IndexDefinition[] {
  if (!through) return []
  const { table } = through
  const [from, to] = [sql.identifier(through.from), sql.identifier(through.to)]
  const back = { table, on: to, thenOn: from }
  return many ? [back, { table, on: from, thenOn: to }] : [back]
}
