import type { StandardSchemaV1 } from '@standard-schema/spec'
import { DataError } from '../error.ts'

/** A row as a plain object, keyed by column name. */
export type ObjectRow = Record<string, unknown>

/** Builds rows. It is given the column names once, and returns what builds each row. */
export interface RowFactory<Row> {
  readonly forColumns: (columns: readonly string[]) => (values: unknown[]) => Row | Promise<Row>
}

/** The `row` option: one of {@link rows}, a Standard Schema, or a function of the object row. */
export type RowOption<Row> =
  | RowFactory<Row>
  | StandardSchemaV1<unknown, Row>
  | ((row: ObjectRow) => Row | Promise<Row>)

/** A schema's refusal, before the row's number is known. */
export class Refusal extends Error {
  readonly column: string | undefined

  constructor(issues: readonly StandardSchemaV1.Issue[], column?: string) {
    const path = (issues[0]?.path ?? []).map((step) =>
      String(typeof step === 'object' ? step.key : step),
    )
    const inside = column === undefined ? path.slice(1) : path
    const place = inside.length > 0 ? ` (at ${inside.join('.')})` : ''
    super(`${issues[0]?.message ?? 'Invalid'}${place}`, { cause: issues })
    this.column = column ?? path[0]
  }
}

export function validate<T>(
  schema: StandardSchemaV1<unknown, T>,
  value: unknown,
  column?: string,
): T | Promise<T> {
  const unwrap = (result: StandardSchemaV1.Result<T>): T => {
    if (result.issues) throw new Refusal(result.issues, column)
    return result.value
  }
  const result = schema['~standard'].validate(value)
  return result instanceof Promise ? result.then(unwrap) : unwrap(result)
}

function objectBuilder(columns: readonly string[]): (values: unknown[]) => ObjectRow {
  // In a copy of a blank row, a column named __proto__ is an ordinary property.
  const blank = Object.fromEntries(columns.map((column) => [column, null]))
  return (values) => {
    const row: ObjectRow = { ...blank }
    for (let at = 0; at < columns.length; at++) row[columns[at] as string] = values[at]
    return row
  }
}

function fromObject<Row>(convert: (row: ObjectRow) => Row | Promise<Row>): RowFactory<Row> {
  return {
    forColumns(columns) {
      const build = objectBuilder(columns)
      return (values) => convert(build(values))
    },
  }
}

function onlyColumn(columns: readonly string[]): string {
  if (columns.length === 1) return columns[0] as string
  throw new DataError('invalid_row', `A scalar row needs one column; got ${columns.length}.`)
}

/** The type of {@link rows}. */
export interface Rows {
  /** `{ id: 1, name: 'Newt' }`, the default. */
  readonly object: RowFactory<ObjectRow>
  /** `[1, 'Newt']` */
  readonly tuple: RowFactory<unknown[]>
  /** The value of the only column. */
  readonly scalar: RowFactory<unknown>
  /** The value of the only column, checked and typed by a Standard Schema. */
  readonly scalarOf: <T>(schema: StandardSchemaV1<unknown, T>) => RowFactory<T>
  /** `new Class(row)`. If the constructor declares no parameter, the columns are assigned. */
  readonly instanceOf: <T extends object>(Class: new (row: never) => T) => RowFactory<T>
}

/**
 * Row factories, for the `row` option of a database or of one query.
 *
 * @example
 * ```ts
 * import { createDatabase, rows } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 *
 * await createDatabase().one(sql`SELECT 1, 'Newt'`, { row: rows.tuple }) // [1, 'Newt']
 * ```
 */
export const rows: Rows = {
  object: { forColumns: objectBuilder },
  tuple: { forColumns: () => (values) => values },
  scalar: {
    forColumns(columns) {
      onlyColumn(columns)
      return (values) => values[0]
    },
  },
  scalarOf: (schema) => ({
    forColumns(columns) {
      const column = onlyColumn(columns)
      return (values) => validate(schema, values[0], column)
    },
  }),
  instanceOf: (Class) =>
    fromObject((row) => {
      const instance = new Class(row as never)
      return Class.length === 0 ? Object.assign(instance, row) : instance
    }),
}

export function toFactory<Row>(option: RowOption<Row>): RowFactory<Row> {
  if (Object(option) === option) {
    // Some libraries' schemas are also functions, so this comes first.
    if ('~standard' in option) return fromObject((row) => validate(option, row))
    if (typeof option === 'function') return fromObject(option)
    if ('forColumns' in option) return option
  }
  const message = 'The row option is one of `rows`, a Standard Schema or a function.'
  throw new DataError('invalid_argument', message)
}
