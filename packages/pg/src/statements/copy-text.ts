import { DataError, messageOf } from '../error.ts'
import type { CopyRow } from '../queryable.ts'
import { toText, type Dumpers } from '../types/dump.ts'

const CHUNK_LENGTH = 65_536
const SPECIAL = /[\\\t\n\r]/
const EVERY_SPECIAL = new RegExp(SPECIAL, 'g')
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }

const escape = (text: string): string =>
  SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (found) => ESCAPES[found] as string) : text

function lineEncoder(columns: readonly string[], dumpers: Dumpers): (row: unknown) => string {
  let number = 0
  const encodeCell = (value: unknown, at: number): string => {
    if (typeof value === 'string') return escape(value)
    if (typeof value === 'number' && value !== 0) return String(value)
    try {
      const dumped = dumpers.dump(value)
      return dumped === null ? '\\N' : escape(toText(dumped))
    } catch (cause) {
      const message = `Row ${number}, column "${columns[at] as string}": ${messageOf(cause)}`
      throw new DataError('invalid_value', message, { cause })
    }
  }
  return (row) => {
    number++
    if (typeof row !== 'object' || row === null) {
      throw new DataError('invalid_value', `Row ${number} is neither an array nor an object.`)
    }
    const cells: unknown[] = Array.isArray(row)
      ? row
      : columns.map((column) => (row as Record<string, unknown>)[column])
    if (cells.length !== columns.length) {
      const message = `Row ${number} has ${cells.length} values for ${columns.length} columns.`
      throw new DataError('invalid_value', message)
    }
    let line = encodeCell(cells[0], 0)
    for (let at = 1; at < cells.length; at++) line += '\t' + encodeCell(cells[at], at)
    return line + '\n'
  }
}

/** The rows in COPY's text format, many lines to a chunk. */
export async function* copyChunks(
  rows: Iterable<CopyRow> | AsyncIterable<CopyRow>,
  columns: readonly string[],
  dumpers: Dumpers,
  isOver: () => boolean,
): AsyncGenerator<string, void> {
  const encode = lineEncoder(columns, dumpers)
  let chunk = ''
  if (Symbol.asyncIterator in rows) {
    for await (const row of rows) {
      if (isOver()) return
      if ((chunk += encode(row)).length < CHUNK_LENGTH) continue
      yield chunk
      chunk = ''
    }
  } else {
    // `for await` would take these too, at the price of a promise a row.
    for (const row of rows) {
      if ((chunk += encode(row)).length < CHUNK_LENGTH) continue
      yield chunk
      chunk = ''
    }
  }
  if (chunk) yield chunk
}
