import { sql, type Fragment } from '@qbe-kit/sql'
import type { Resolved } from '../../expressions/resolve.ts'
import type { HelperContext, TableName } from '../../helpers/definition.ts'
import { objectName } from '../../registry/object-name.ts'
import { bareName, tableIdentifier } from '../../registry/table.ts'
import { referredCondition, type Referred } from '../referred.ts'
import type { StoredVector } from './stored-vector.ts'

/** The words of `stored: 'table'`. Core reads them; `qbe apply` makes all that keeps them. */
export interface WordsTable {
  /** Names the view that searches read. It holds a hash of all that the words depend on. */
  readonly name: string
  /** Beside the app's table. Its columns are `keyColumns` and `qbe_words`. */
  readonly view: Fragment
  readonly table: TableName
  readonly key: readonly string[]
  readonly keyColumns: readonly Fragment[]
  readonly language: string
  readonly fields: readonly Pick<Resolved, 'text' | 'ofRow'>[]
  readonly vector: Pick<StoredVector, 'words' | 'levels'>
  /** The view's row belongs to this row of the table. */
  readonly isOf: (row: Fragment) => Fragment
}

/** Raise it when the server's DDL changes what a row's words are, so that they are built anew. */
const FORMAT = 1

/** It leaves room in PostgreSQL's 63 bytes for the endings of the other objects' names. */
const LONGEST_LABEL = 36

export function wordsTable(
  given: Omit<WordsTable, 'name' | 'view' | 'keyColumns' | 'isOf'>,
): WordsTable {
  const { table, key, vector } = given
  const identity = JSON.stringify([FORMAT, bareName(table), key, vector.words.inline()])
  const name = objectName(`${bareName(table).slice(0, LONGEST_LABEL)}_words`, identity)
  const keyColumns = key.map((_, at) => sql.raw(`qbe_key_${at}`))
  return {
    ...given,
    name,
    view: sql.identifier(...[table].flat().slice(0, -1), name),
    keyColumns,
    isOf: (row) => sql`(${sql.list(keyColumns)}) = (${keyOf(key, row)})`,
  }
}

const keyOf = (key: readonly string[], row: Fragment): Fragment =>
  sql.list(key.map((column) => sql`${row}.${sql.identifier(column)}`))

export const wordsOfRow = ({ view, isOf }: WordsTable, row: Fragment): Fragment =>
  sql`(SELECT qbe_words FROM ${view} WHERE ${isOf(row)})`

/** Each form finds the rows by their keys. An OR of subqueries would read every row. */
export function lookUpWords(
  words: WordsTable,
  referred: readonly Referred[],
  query: Fragment,
  context: HelperContext,
  /** If this constant is true, every row matches. */
  unless: Fragment = sql`FALSE`,
): Fragment {
  const { view, table, key, keyColumns, isOf } = words
  const matching = sql`FROM ${view} WHERE qbe_words @@ ${query}`
  if (referred.length === 0) return sql`EXISTS (SELECT ${matching} AND ${isOf(context.table)})`
  const refers = sql.any(referred.map((other) => referredCondition(other, query, context)))
  const referring = sql`SELECT ${keyOf(key, sql.identifier(bareName(table)))} FROM ${tableIdentifier(table)} WHERE ${unless} OR ${refers}`
  const keys = sql`SELECT ${sql.list(keyColumns)} ${matching} UNION ALL ${referring}`
  const own = keyOf(key, context.table)
  return key.length > 1 ? sql`(${own}) IN (${keys})` : sql`${own} = ANY(ARRAY(${keys}))`
}
