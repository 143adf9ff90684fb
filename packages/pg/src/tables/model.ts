import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import { DataError } from '../error.ts'
import type { ObjectRow } from '../rows/factories.ts'
import { tableIdentifier } from '../runner.ts'
import type { ColumnOptions } from './column-types.ts'
import type { TableDefinition } from './table.ts'

export interface Column extends ColumnOptions {
  readonly name: string
  readonly identifier: Fragment
}

/** A table definition, checked and in one shape. */
export class Model {
  readonly identifier: Fragment
  readonly columns: readonly Column[]
  readonly key: readonly Column[]
  readonly #isKeyAnObject: boolean
  readonly #byName: Map<string, Column>

  constructor({ table, key, columns }: TableDefinition) {
    this.identifier = tableIdentifier(table)
    this.columns = Object.entries(columns).map(([name, given]) => {
      const options = typeof given === 'string' ? { type: given } : given
      sql.typeName(options.type)
      return { ...options, name, identifier: sql.identifier(name) }
    })
    this.#byName = new Map(this.columns.map((column) => [column.name, column]))
    this.#isKeyAnObject = typeof key !== 'string'
    this.key = [key].flat().map((name) => this.column(name))
    if (this.key.length === 0) throw new DataError('invalid_argument', 'A table needs a key.')
  }

  column(name: string): Column {
    const column = this.#byName.get(name)
    if (column) return column
    throw new DataError('unknown_column', `${this.identifier.inline()} has no column "${name}".`)
  }

  /** The columns that a row gives. Computed ones are passed over, so a row can be written back. */
  given(row: ObjectRow): Column[] {
    return Object.keys(row)
      .map((name) => this.column(name))
      .filter((column) => row[column.name] !== undefined && !isFragment(column.generated))
  }

  /** A key as an object, from a key or, with `isRow`, from a row that holds one. */
  keyOf(key: unknown, isRow: boolean = this.#isKeyAnObject): ObjectRow {
    return Object.fromEntries(
      this.key.map(({ name }) => {
        const value = isRow ? (key as ObjectRow | undefined)?.[name] : key
        if (value !== undefined && value !== null) return [name, value]
        throw new DataError('invalid_value', `The key column "${name}" has no value.`)
      }),
    )
  }
}

export const listOf = (columns: readonly Column[]): Fragment =>
  sql.list(columns.map((column) => column.identifier))

/** A value as its column needs it bound: an array for a JSON column is JSON, not an array. */
export function encode(column: Column, value: unknown): unknown {
  if (value === null || isFragment(value)) return value
  if (/^jsonb?$/i.test(column.type)) return JSON.stringify(value)
  if (!/^jsonb?\[/i.test(column.type) || !Array.isArray(value)) return value
  return value.map((element) => (element === null ? null : JSON.stringify(element)))
}

/** For DDL, which takes no parameters. */
export const inlined = (fragment: Fragment): Fragment => sql.raw(fragment.inline())
