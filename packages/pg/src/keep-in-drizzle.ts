import { DataError } from './error.ts'
import type { TableName } from './queryable.ts'

/** As much of a registry as is read here. */
interface Registry {
  ddl(): readonly { kind: string; table?: TableName; name?: string; definition?: string }[]
}

interface Made {
  readonly kind: string
  readonly name: string
  readonly generated?: { readonly type: string; readonly expression: string }
  readonly using?: string
  readonly elements?: readonly string[]
}

/** Drizzle's `pg-core` module together with its `sql` tag. */
export type DrizzleCore = Record<'sql' | 'customType' | 'index' | 'pgTable', object>

interface Column {
  op(operatorClass: string): Column
}
interface Builders {
  sql: { raw(text: string): unknown }
  customType(type: { dataType: () => string }): (name: string) => {
    generatedAlwaysAs(expression: unknown): unknown
  }
  index(name: string): {
    using(method: string, ...on: unknown[]): { with(options: object): unknown }
  }
  pgTable(name: string, columns: object): Table
}

// Drizzle has no declared way to add to a table that is already defined.
const NAME = Symbol.for('drizzle:Name')
const SCHEMA = Symbol.for('drizzle:Schema')
const COLUMNS = Symbol.for('drizzle:Columns')
const INDEXABLE = Symbol.for('drizzle:ExtraConfigColumns')
const EXTRAS = Symbol.for('drizzle:ExtraConfigBuilder')
interface Table {
  [NAME]: string
  [SCHEMA]?: string
  [COLUMNS]: object
  [INDEXABLE]: Record<string, Column>
  [EXTRAS]?: (columns: unknown) => object
}

/** drizzle-kit compares types as the catalog spells them. */
const SPELLINGS: Partial<Record<string, string>> = {
  int: 'integer',
  float: 'double precision',
  timestamptz: 'timestamp with time zone',
}
const PLAIN_COLUMN = /^\(*(?:"([^"]+)"|([a-z_]\w*))\)*( COLLATE "[^"]+")?\)*( \w+)?$/

function addColumn(drizzle: Builders, table: Table, { name, generated }: Made): void {
  if (!generated) return
  const { type, expression } = generated
  const builder = drizzle.customType({ dataType: () => SPELLINGS[type] ?? type })(name)
  const column = builder.generatedAlwaysAs(drizzle.sql.raw(expression))
  Object.assign(table[COLUMNS], drizzle.pgTable(table[NAME], { [name]: column })[COLUMNS])
}

/** drizzle-kit compares an index by its columns' names, or by their number if one is an expression. */
function indexOf(
  drizzle: Builders,
  table: Table,
  { name, using: method = 'btree', elements = [] }: Made,
): unknown {
  const on = elements.every((element) => PLAIN_COLUMN.test(element))
    ? elements.map((element) => {
        const [, quoted, bare = '', ...rest] = PLAIN_COLUMN.exec(element) ?? []
        const column = drizzle.customType({ dataType: () => 'text' })(quoted ?? bare)
        const indexable = drizzle.pgTable(table[NAME], { column })[INDEXABLE].column as Column
        return rest.join('') ? indexable.op(rest.join('').trim()) : indexable
      })
    : elements.map((element) => drizzle.sql.raw(element))
  const index = drizzle.index(name).using(method, ...on)
  // It compares options too, and `qbe apply` gives every GIN index this one.
  return method === 'gin' ? index.with({ fastupdate: 'off' }) : index
}

/**
 * Adds the registries' stored columns and indexes to a Drizzle schema, so that `drizzle-kit push`
 * keeps them. It changes the tables, so call it in a module that only drizzle-kit loads.
 *
 * @example
 * ```ts
 * import type { Qbe } from '@qbe-kit/core'
 * import { keepInDrizzle } from '@qbe-kit/pg'
 * import { sql } from 'drizzle-orm'
 * import * as pgCore from 'drizzle-orm/pg-core'
 *
 * declare const books: Qbe
 * export const table = pgCore.pgTable('books', { id: pgCore.integer() })
 * keepInDrizzle({ ...pgCore, sql }, { table }, [books])
 * ```
 */
export function keepInDrizzle(
  drizzleCore: DrizzleCore,
  schema: object,
  registries: readonly Registry[],
): void {
  const drizzle = drizzleCore as Builders
  const tables = Object.values(schema).filter((each): each is Table => INDEXABLE in Object(each))
  if (tables.length === 0) {
    throw new DataError('invalid_argument', 'keepInDrizzle found no table in the schema.')
  }
  const steps = registries.flatMap((registry) => registry.ddl())
  for (const table of new Set(tables)) {
    const own = steps.filter((step) => {
      const [name, inSchema] = [step.table].flat().reverse()
      return name === table[NAME] && (!inSchema || inSchema === (table[SCHEMA] ?? 'public'))
    }) as Made[]
    const made = [...new Map(own.map((step) => [step.name, step])).values()]
    for (const column of made) addColumn(drizzle, table, column)
    const indexes = made.filter(({ kind }) => kind === 'index')
    const theirs = table[EXTRAS]
    table[EXTRAS] = (columns) => [
      ...(Object.values(theirs?.(columns) ?? []) as unknown[]),
      ...indexes.map((index) => indexOf(drizzle, table, index)),
    ]
  }
}
