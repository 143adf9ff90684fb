import { InputError, quote, type FileFinding } from '../source.ts'
import { recordToPage } from './record.ts'

/** Reads one page a line. A bad line is reported and reading goes on, so one run shows several. */
export async function* readJsonLines(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const ignoredKeys = new Set<string>()
  let line = 0
  let isFirst = true
  for await (const content of lines(text)) {
    line += 1
    // This also drops the byte-order marks of files that were joined with `cat`.
    const json = content.trim()
    if (!json) continue
    if (isFirst && (json === '{' || !json.startsWith('{'))) {
      throw new InputError('expected a MediaWiki XML export, or one JSON object on each line', line)
    }
    isFirst = false
    try {
      const { page, unknownKeys } = recordToPage(parseJson(json))
      for (const key of unknownKeys) {
        if (ignoredKeys.has(key) || ignoredKeys.size >= 20) continue
        ignoredKeys.add(key)
        yield { notice: `the key ${quote(key)} is ignored, here and below`, line }
      }
      yield { page, line }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      yield { problem: error.message, line }
    }
  }
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json.replaceAll('\0', '\\u0000'))
  } catch (error) {
    const reason = (error as Error).message.replace(/\p{Control}/gu, ' ')
    throw new InputError(`this is not valid JSON (${reason})`)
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
