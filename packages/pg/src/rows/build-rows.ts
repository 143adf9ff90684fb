import { DataError, messageOf } from '../error.ts'
import type { Batch } from '../statements/open-cursor.ts'
import type { Loaders } from '../types/loaders.ts'
import { Refusal, type RowFactory } from './factories.ts'

function invalidRow(index: number, column: string | undefined, error: unknown): DataError {
  const name = column ?? (error instanceof Refusal ? error.column : undefined)
  const place = `Row ${index + 1}${name === undefined ? '' : `, column "${name}"`}`
  const cause = error instanceof Refusal ? error.cause : error
  return new DataError('invalid_row', `${place}: ${messageOf(error)}`, { cause })
}

/** Loads each cell and builds each row. `before` counts the rows of earlier batches. */
export function buildRows<Row>(
  { fields, rows: raw }: Batch,
  loaders: Loaders,
  factory: RowFactory<Row>,
  before = 0,
): Row[] | Promise<Row[]> {
  const columns = fields.map((field) => field.name)
  const loads = fields.map((field) => loaders.find(field.dataTypeID))
  const build = factory.forColumns(columns)
  const built: Row[] = []
  // Runs synchronously until a factory returns a promise, and goes on when that has settled.
  const proceed = (): Row[] | Promise<Row[]> => {
    while (built.length < raw.length) {
      const cells = raw[built.length] as unknown[]
      let at = 0
      let row
      try {
        for (; at < loads.length; at++) {
          const load = loads[at]
          if (load && cells[at] !== null) cells[at] = load(cells[at] as string)
        }
        row = build(cells)
      } catch (error) {
        throw invalidRow(before + built.length, columns[at], error)
      }
      if (row instanceof Promise) return row.then(append, refuse)
      built.push(row)
    }
    return built
  }
  const append = (row: Row): Row[] | Promise<Row[]> => {
    built.push(row)
    return proceed()
  }
  const refuse = (error: unknown): never => {
    throw invalidRow(before + built.length, undefined, error)
  }
  return proceed()
}
