import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import { DataError } from '../error.ts'
import type { ObjectRow } from '../rows/factories.ts'
import { encode, type Column, type Model } from './model.ts'

const SERIAL = /^(small|big)?serial[248]?$/i
// UNNEST would take arrays and composites apart, so any other type travels as text.
const SCALAR =
  /^(text|varchar|uuid|bool(ean)?|(small|big)?int(eger|[248])?|numeric|real|float[48]?|date|timestamp(tz)?|bytea|jsonb?)$/i

export const isNumbered = ({ type, generated }: Column): boolean =>
  generated === 'identity' || SERIAL.test(type)

export const declaredType = ({ type }: Column): string => (SERIAL.test(type) ? 'bigint' : type)

/** A cast to `varchar(3)` or `char` cuts a value short, where the assignment refuses it. */
export function unboundedType(column: Column): string {
  return declaredType(column)
    .replace(/ ?\([\w, -]+\)/, '')
    .replace(/^char(acter)?(?=$|\[)/i, 'bpchar')
    .replace(/^bit(?=$|\[)/i, 'varbit')
}

/** Keeps an array one element of the outer array. Both pg and our dumpers know this hook. */
const asOneValue = (array: unknown[]): object => ({
  toPostgres: (dump: (value: unknown) => unknown) => dump(array),
})

/** Rows as one `UNNEST`, with a parameter for each column that any of them gives. */
export class RowSet {
  readonly columns: readonly Column[]
  /** The `FROM` item. */
  readonly source: Fragment
  /** The columns that only some rows give. Each has a second parameter, which says which. */
  readonly #partial: readonly Column[]

  constructor(model: Model, rows: readonly ObjectRow[], always: readonly Column[] = []) {
    const counts = new Map<Column, number>()
    for (const row of rows) {
      for (const column of model.given(row)) counts.set(column, (counts.get(column) ?? 0) + 1)
    }
    this.columns = model.columns.filter((column) => counts.has(column) || always.includes(column))
    this.#partial = this.columns.filter((column) => (counts.get(column) ?? 0) < rows.length)
    const arrays = [
      ...this.columns.map((column) => valuesOf(column, rows)),
      ...this.#partial.map(({ name }) => sql`${rows.map((row) => has(row, name))}::boolean[]`),
    ]
    const aliases = sql.list(arrays.map((_, at) => sql.raw(`c${at + 1}`)))
    this.source =
      arrays.length === 0
        ? sql`generate_series(1, ${rows.length}::int)`
        : sql`UNNEST(${sql.list(arrays)}) AS given (${aliases})`
  }

  value(column: Column): Fragment {
    const cell = sql.raw(`given.c${this.columns.indexOf(column) + 1}`)
    const type = unboundedType(column)
    return SCALAR.test(type) ? cell : sql`${cell}::${sql.typeName(type)}`
  }

  /** Whether the current row gives this column. Undefined when every row does. */
  isGiven(column: Column): Fragment | undefined {
    const at = this.#partial.indexOf(column)
    return at < 0 ? undefined : sql.raw(`given.c${this.columns.length + at + 1}`)
  }

  valueOr(column: Column, otherwise: Fragment): Fragment {
    const isGiven = this.isGiven(column)
    const value = this.value(column)
    return isGiven ? sql`CASE WHEN ${isGiven} THEN ${value} ELSE ${otherwise} END` : value
  }
}

const has = (row: ObjectRow, name: string): boolean =>
  Object.hasOwn(row, name) && row[name] !== undefined

function valuesOf(column: Column, rows: readonly ObjectRow[]): Fragment {
  const values = rows.map((row, at) => {
    const value = has(row, column.name) ? encode(column, row[column.name]) : null
    if (!isFragment(value)) return Array.isArray(value) ? asOneValue(value) : value
    const message = `Row ${at + 1}, column "${column.name}": the many-row forms take no fragments.`
    throw new DataError('invalid_value', message)
  })
  const type = unboundedType(column)
  return sql`${values}::${sql.typeName(SCALAR.test(type) ? type : 'text')}[]`
}
