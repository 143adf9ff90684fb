import { stringify } from 'csv-stringify/sync'

export interface Format {
  readonly type: string
  readonly head: (columns: string[]) => string
  readonly lines: (rows: unknown[], columns: string[]) => string
}

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i

/** A leading apostrophe makes a spreadsheet show text that it would otherwise run. */
function toCell(value: unknown): string {
  if (value === null || value === undefined) return ''
  if (value instanceof Date) return value.toISOString()
  const text = typeof value === 'object' ? toJson(value) : (value as string | number).toString()
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text
}

const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part))

// Quoting text with a semicolon or tab keeps it one cell where those separate cells.
const csvLines = (records: unknown[][]): string =>
  stringify(
    records.map((record) => record.map(toCell)),
    { record_delimiter: 'windows', quoted_match: /[;\t\r\n]/ },
  )

export const FORMATS: ReadonlyMap<string, Format> = new Map([
  [
    'csv',
    {
      type: 'text/csv; charset=utf-8',
      // Without the byte order mark, Excel reads UTF-8 as a legacy encoding.
      head: (columns) => `\ufeff${csvLines([columns])}`,
      lines: (rows, columns) =>
        csvLines(rows.map((row) => columns.map((name) => (row as Record<string, unknown>)[name]))),
    },
  ],
  [
    'jsonl',
    {
      type: 'application/jsonl; charset=utf-8',
      head: () => '',
      lines: (rows) => rows.map((row) => `${toJson(row)}\n`).join(''),
    },
  ],
])
