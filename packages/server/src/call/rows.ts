import type { Settings } from '../settings.ts'
import type { Row } from './call.ts'

export const isSelected = (column: string): boolean => !column.startsWith('qbe_')

/** The selected columns of a result row, through the `row` schema if there is one. */
export async function toRow({ options }: Settings, raw: Row): Promise<unknown> {
  const row = Object.fromEntries(Object.entries(raw).filter(([column]) => isSelected(column)))
  if (!options.row) return row
  const result = await options.row['~standard'].validate(row)
  if (!result.issues) return result.value
  const problems = result.issues.map(({ path = [], message }) => {
    const column = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')
    return `${column}: ${message}`
  })
  throw new Error(`A row does not fit the row schema. ${problems.join('; ')}`)
}
