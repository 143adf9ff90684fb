import { JSONParser, TokenType } from '@streamparser/json'
import { InputError, type FileFinding } from '../../source.ts'
import { RecordReader } from './record.ts'

/** Reads an array of records, holding one of them at a time. */
export async function* readJsonArray(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const parser = new JSONParser({ paths: ['$.*'], keepStack: false })
  const reader = new RecordReader()
  const found: { record: unknown; line: number }[] = []
  let line = 1
  let start: number | undefined
  parser.onToken = ({ token }) => {
    if (token === TokenType.LEFT_BRACE) start ??= line
  }
  parser.onValue = ({ value }) => {
    found.push({ record: value, line: start ?? line })
    start = undefined
  }

  for await (const chunk of text) {
    // The parser counts no lines, so it gets one at a time.
    for (const piece of chunk.replaceAll('\0', '\\u0000').split(/(?<=\n)/)) {
      try {
        parser.write(piece)
      } catch (error) {
        const reason = (error as Error).message.replace(/ at position.*| in state.*/s, '')
        throw new InputError(`this is not valid JSON (${reason})`, line)
      }
      if (piece.endsWith('\n')) line += 1
    }
    for (const { record, line } of found.splice(0)) {
      yield* reader.read(record).map((finding) => ({ ...finding, line }))
    }
  }
  if (!parser.isEnded) throw new InputError('the JSON array is cut short', line)
}
