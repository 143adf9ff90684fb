import { SqlError } from './error.ts'
import { Fragment } from './fragment.ts'
import { checkTypeName } from './type-name.ts'

export function toJsonText(value: unknown): string {
  const text = JSON.stringify(value) as string | undefined
  if (text === undefined) throw new SqlError('undefined_value', `${String(value)} is not JSON.`)
  return text
}

export function unnest(rows: Iterable<readonly unknown[]>, types: Iterable<string>): Fragment {
  const columns = Array.from(types, (type) => {
    if (checkTypeName(type).endsWith(']')) {
      const message = `UNNEST flattens ${type}. Pass each array as jsonb or text, and cast it back.`
      throw new SqlError('invalid_type_name', message)
    }
    return { type, isJson: /^jsonb?$/i.test(type), cells: [] as unknown[] }
  })
  if (columns.length === 0) throw new SqlError('invalid_type_name', 'unnest needs a type.')
  let number = 0
  for (const row of rows) {
    number++
    if (row.length !== columns.length) {
      const message = `Row ${number} has ${row.length} values for ${columns.length} types.`
      throw new SqlError('invalid_value', message)
    }
    columns.forEach(({ isJson, cells }, at) => {
      const cell = row[at]
      if (cell === undefined) {
        throw new SqlError('undefined_value', `Value ${at + 1} of row ${number} is undefined.`)
      }
      cells.push(isJson && cell !== null ? toJsonText(cell) : cell)
    })
  }
  const casts = columns.map(({ type }, at) => `::${type}[]${at < columns.length - 1 ? ', ' : ')'}`)
  return new Fragment(
    ['UNNEST(', ...casts],
    columns.map(({ cells }) => cells),
  )
}
