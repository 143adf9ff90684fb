import { InputError, quote } from '../source.ts'
import { peekBytes } from './peek.ts'

/**
 * Decodes text by its byte-order mark, its zero bytes or its XML declaration, and otherwise as UTF-8.
 * Every line ending becomes `\n`. A code page is never guessed.
 */
export async function* decode(source: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let line = 1
  try {
    const { head, whole } = await peekBytes(source)
    const read = createDecoder(detectEncoding(head), () => line)
    let heldBack = ''
    for await (const bytes of whole) {
      const text = heldBack + read(bytes)
      // The `\n` of a `\r\n` may come with the next chunk.
      heldBack = text.endsWith('\r') ? '\r' : ''
      const chunk = unixLines(heldBack ? text.slice(0, -1) : text)
      line += countNewlines(chunk)
      yield chunk
    }
    yield unixLines(heldBack + read())
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, error.line ?? line) : error
  }
}

function detectEncoding(head: Buffer): string {
  const start = head.toString('hex', 0, 4)
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) {
    throw new InputError('this is UTF-32, or not text; save the file as UTF-8')
  }
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le'
  if (/^(feff|00..00..)/.test(start)) return 'utf-16be'
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head.toString('latin1'))?.[1]
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && !/^utf-?(16|32)/i.test(declared) ? declared : 'utf-8'
}

/** Gives a function that decodes the next bytes, or with no bytes the end of the file. */
function createDecoder(encoding: string, currentLine: () => number): (bytes?: Buffer) => string {
  const [strict, lenient] = [textDecoder(encoding, true), textDecoder(encoding, false)]
  return (bytes) => {
    const options = { stream: bytes !== undefined }
    // The strict decoder knows that something is wrong, and only the lenient one shows where.
    const text = lenient.decode(bytes, options)
    try {
      strict.decode(bytes, options)
      return text
    } catch {
      const before = unixLines(text.slice(0, text.indexOf('\uFFFD')))
      const message = `this is not valid ${strict.encoding.toUpperCase()}; save the file as UTF-8`
      throw new InputError(message, currentLine() + countNewlines(before))
    }
  }
}

function textDecoder(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal })
  } catch {
    throw new InputError(`the encoding ${quote(encoding)} is unknown; save the file as UTF-8`)
  }
}

const unixLines = (text: string): string => text.replace(/\r\n?/g, '\n')

function countNewlines(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count += 1
  return count
}
