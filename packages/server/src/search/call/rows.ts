import { rows, type LoadOptions, type RowFactory } from '@qbe-kit/pg'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Settings } from '../settings.ts'

export const isSelected = (column: string): boolean => !column.startsWith('qbe_')

/** A result row: the app's columns as an object, and beside them those that the search added. */
export class FoundRow {
  readonly selected: unknown
  /** Where the order has tiers, the one that the row is in. */
  tier: number | undefined
  readonly #columns: readonly string[]
  readonly #cells: readonly unknown[]

  constructor(selected: unknown, columns: readonly string[], cells: readonly unknown[]) {
    this.selected = selected
    this.#columns = columns
    this.#cells = cells
  }

  cell(column: string): unknown {
    return this.#cells[this.#columns.lastIndexOf(column)]
  }
}

const foundRows: RowFactory<FoundRow> = {
  forColumns(columns) {
    const selected = columns.filter(isSelected)
    const build = rows.object.forColumns(selected)
    // The app's columns come first, unless its `*` has brought some of the search's among them.
    const isMixed = selected.some((column, at) => column !== columns[at])
    const isKept = (_: unknown, at: number): boolean => isSelected(columns[at] as string)
    return (cells) => new FoundRow(build(isMixed ? cells.filter(isKept) : cells), columns, cells)
  },
}

/** How the rows of a statement are read. */
export interface Loading<Row> extends LoadOptions {
  readonly row?: RowFactory<Row>
}

/**
 * For the statements that have the app's `select`. A `Queryable` that the app gave may read, change
 * or copy the rows, so it is asked for plain objects.
 */
export function loadingOf({ options }: { options: object }, isDirect: boolean): Loading<object> {
  const { timestamps } = options as LoadOptions
  return { row: isDirect ? foundRows : rows.object, timestamps, ownArrays: true }
}

/** The rows of one statement, in whichever form they were read. */
export function asFound(read: readonly object[]): readonly FoundRow[] {
  const first = read[0]
  if (!first || first instanceof FoundRow) return read as FoundRow[]
  const columns = Object.keys(first)
  const build = foundRows.forColumns(columns)
  return read.map(
    (row) => build(columns.map((column) => Reflect.get(row, column) as unknown)) as FoundRow,
  )
}

/** The app's rows, through the `row` schema if there is one. */
export async function toRows(
  { options }: Settings,
  found: readonly FoundRow[],
): Promise<unknown[]> {
  const checked: unknown[] = []
  for (const { selected } of found) {
    const result = options.row?.['~standard'].validate(selected)
    checked.push(result ? valueOf(result instanceof Promise ? await result : result) : selected)
  }
  return checked
}

function valueOf(result: StandardSchemaV1.Result<unknown>): unknown {
  if (!result.issues) return result.value
  const problems = result.issues.map(({ path = [], message }) => {
    const column = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')
    return `${column}: ${message}`
  })
  throw new Error(`A row does not fit the row schema. ${problems.join('; ')}`)
}
