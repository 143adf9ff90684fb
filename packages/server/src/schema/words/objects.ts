import type { WordsTable } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'

/** What keeps and serves the words of `stored: 'table'`. docs/storage.md says what each is for. */
export interface WordsObjects {
  /** The app's table, and what a statement calls it. */
  readonly table: Fragment
  readonly alias: Fragment
  readonly view: Fragment
  readonly type: Fragment
  /** One of the tables and functions in our own schema, by the ending of its name. */
  readonly own: (ending: string) => Fragment
  readonly data: Fragment
  readonly tasks: Fragment
  /** The key's columns in the app's table, and in ours. */
  readonly key: readonly Fragment[]
  readonly keyColumns: readonly Fragment[]
}

/** `schema` is the app's, and `home` is ours. */
export function objectsOf(words: WordsTable, schema: Fragment, home: Fragment): WordsObjects {
  const alias = sql.identifier([words.table].flat().at(-1) ?? '')
  const own = (ending: string): Fragment => sql`${home}.${sql.raw(`${words.name}_${ending}`)}`
  return {
    table: sql`${schema}.${alias}`,
    alias,
    view: sql`${schema}.${sql.raw(words.name)}`,
    type: sql`${schema}.${sql.raw(`${words.name}_row`)}`,
    own,
    data: own('data'),
    tasks: own('tasks'),
    key: words.key.map((column) => sql`${alias}.${sql.identifier(column)}`),
    keyColumns: words.keyColumns,
  }
}

export const equal = (left: readonly Fragment[], right: readonly Fragment[]): Fragment =>
  sql`(${sql.list(left)}) = (${sql.list(right)})`

export const columnsOf = (row: Fragment, columns: readonly Fragment[]): Fragment[] =>
  columns.map((column) => sql`${row}.${column}`)

/** A name or a statement, as a string inside a function's body. */
export const asString = (text: Fragment): Fragment => sql`$text$${text}$text$`
