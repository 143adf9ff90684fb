import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Settings } from '../settings.ts'
import type { Row } from './call.ts'

export const isSelected = (column: string): boolean => !column.startsWith('qbe_')

/** The selected columns of result rows, through the `row` schema if there is one. */
export async function toRows({ options }: Settings, raw: readonly Row[]): Promise<unknown[]> {
  const columns = Object.keys(raw[0] ?? {}).filter(isSelected)
  // Copying a blank row is fast, and a computed key makes __proto__ an ordinary property.
  const blank: Row = columns.includes('__proto__') ? { ['__proto__']: null } : {}
  for (const column of columns) blank[column] = null
  const rows: unknown[] = []
  for (const found of raw) {
    const row = { ...blank }
    for (const column of columns) row[column] = found[column]
    const checked = options.row?.['~standard'].validate(row)
    rows.push(checked ? valueOf(checked instanceof Promise ? await checked : checked) : row)
  }
  return rows
}

function valueOf(result: StandardSchemaV1.Result<unknown>): unknown {
  if (!result.issues) return result.value
  const problems = result.issues.map(({ path = [], message }) => {
    const column = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')
    return `${column}: ${message}`
  })
  throw new Error(`A row does not fit the row schema. ${problems.join('; ')}`)
}
