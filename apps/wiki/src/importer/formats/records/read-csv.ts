import { CsvError, parse, type Options } from 'csv-parse'
import { parse as parseLine } from 'csv-parse/sync'
import { pipeline } from 'node:stream'
import { peek } from '../../files/peek.ts'
import { InputError, quote, type FileFinding } from '../../source.ts'
import { RecordReader } from './record.ts'

interface Row {
  cells: string[]
  line: number
}

/** Takes a stray quote as text, and a space after a comma as none. */
const dialect = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: '\n',
  relax_quotes: true,
  relax_column_count: true,
  ltrim: delimiter !== '\t',
})

const nameOf = (cell: string): string => cell.trim().toLowerCase()

/** Reads CSV or TSV with a header row, which a spreadsheet may have put under a title. */
export async function* readCsv(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const { head, whole } = await peek(text, (chunks) => chunks.join('').length > 16_000)
  const { columns, delimiter, offset, line: headerLine } = findHeader(head.join(''))
  // Rows are parsed ahead of their reading, so a fault's line has to be noted as they are.
  let next = headerLine
  const placed = (cells: string[], { lines }: { lines: number }): Row => {
    const row = { cells, line: next }
    next = headerLine + lines
    return row
  }
  const parser = parse({ ...dialect(delimiter), on_record: placed as never })
  const rows: AsyncIterable<Row> = pipeline(skip(whole, offset), parser, () => undefined)
  const reader = new RecordReader()
  try {
    for await (const { cells, line } of rows) {
      const isHeader = columns.every((name, at) => nameOf(name) === nameOf(cells[at] ?? ''))
      if (isHeader || cells.every((cell) => !cell.trim())) continue
      const stray = cells.find((cell, at) => cell.trim() && !columns[at]?.trim() && at > 0)
      if (stray) {
        yield { problem: `${quote(stray)} is under no column; is a quote missing?`, line }
        continue
      }
      const named = columns.flatMap((name, at) => (name.trim() ? [[name, cells[at]]] : []))
      yield* reader.read(Object.fromEntries(named)).map((finding) => ({ ...finding, line }))
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED'
    throw new InputError(isOpen ? 'a quote is never closed' : error.message, next)
  }
}

function findHeader(head: string): {
  columns: string[]
  delimiter: string
  offset: number
  line: number
} {
  let offset = 0
  for (const [at, row] of head.split('\n', 30).entries()) {
    for (const delimiter of [',', '\t', ';', '|']) {
      const [columns = []] = parseLine(row, {
        ...dialect(delimiter),
        skip_records_with_error: true,
      })
      const names = columns.map(nameOf)
      if (!names.includes('title') || !names.some((name) => /^(text|markdown)$/.test(name)))
        continue
      const twice = names.find((name, place) => name && names.indexOf(name) < place)
      if (twice) throw new InputError(`two columns are named ${quote(twice)}`, at + 1)
      return { columns, delimiter, offset, line: at + 1 }
    }
    offset += row.length + 1
  }
  throw new InputError(
    'expected a MediaWiki export, JSON, a .md file, or CSV with the columns "title" and "text"',
  )
}

async function* skip(text: AsyncIterable<string>, length: number): AsyncGenerator<string> {
  for await (const chunk of text) {
    if (chunk.length > length) yield chunk.slice(length)
    length = Math.max(0, length - chunk.length)
  }
}
