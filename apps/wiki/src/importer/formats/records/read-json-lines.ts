import { InputError, type FileFinding, type Finding } from '../../source.ts'
import { RecordReader } from './record.ts'

/** Reads one page a line. */
export async function* readJsonLines(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const reader = new RecordReader()
  let line = 0
  let isFirst = true
  for await (const content of lines(text)) {
    line += 1
    // This also drops the byte-order marks of files that were joined with `cat`.
    const json = content.trim()
    if (!json) continue
    if (isFirst && json === '{') {
      throw new InputError('expected an array of pages, or one JSON object on each line', line)
    }
    isFirst = false
    yield* readLine(json, reader).map((finding) => ({ ...finding, line }))
  }
}

function readLine(json: string, reader: RecordReader): Finding[] {
  try {
    return reader.read(JSON.parse(json.replaceAll('\0', '\\u0000')))
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error
    return [{ problem: `this is not valid JSON (${error.message.replace(/\p{Control}/gu, ' ')})` }]
  }
}

/** Splits on `\n` alone: `node:readline` also splits on U+2028, which JSON strings may hold. */
async function* lines(text: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = ''
  for await (const chunk of text) {
    const [first = '', ...others] = chunk.split('\n')
    unfinished += first
    for (const next of others) {
      yield unfinished
      unfinished = next
    }
  }
  yield unfinished
}
