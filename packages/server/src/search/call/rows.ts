import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Row } from './call.ts'
import type { Settings } from '../settings.ts'

export const isSelected = (column: string): boolean => !column.startsWith('qbe_')

/** The app's rows, without the columns that the search added, and through the `row` schema if there is one. */
export async function toRows({ options }: Settings, found: readonly Row[]): Promise<unknown[]> {
  const checked: unknown[] = []
  for (const row of found) {
    const selected = Object.fromEntries(
      Object.entries(row).filter(([column]) => isSelected(column)),
    )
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
