import { isAscii, isUtf8 } from 'node:buffer'
import { InputError, quote } from '../source.ts'
import { peekBytes } from './peek.ts'

/** Decodes the next bytes, or with no bytes the end of the file. */
type Decoder = (bytes?: Buffer) => string

type Notice = (message: string, line: number) => void

/**
 * Decodes text by its byte-order mark, its zero bytes or its XML declaration, and otherwise as UTF-8.
 * A file that proves not to be UTF-8 is read as `codePage`, or with a notice as Windows-1252.
 * Every line ending becomes `\n`.
 */
export async function* decode(
  source: AsyncIterable<Buffer>,
  codePage?: string,
  notice: Notice = () => undefined,
): AsyncGenerator<string> {
  let line = 1
  try {
    const { head, whole } = await peekBytes(source)
    const marked = detectEncoding(head)
    const read = marked
      ? createDecoder(marked, () => line)
      : guessingDecoder(codePage, () => line, notice)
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

function detectEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4)
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) {
    throw new InputError('this is UTF-32, or not text; save the file as UTF-8')
  }
  if (start.startsWith('efbbbf')) return 'utf-8'
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le'
  if (/^(feff|00..00..)/.test(start)) return 'utf-16be'
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head.toString('latin1'))?.[1]
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && (/^utf-?(16|32)/i.test(declared) ? 'utf-8' : declared)
}

/** ASCII is the same in every candidate, so the choice waits for the first bytes that are not. */
function guessingDecoder(
  codePage: string | undefined,
  currentLine: () => number,
  notice: Notice,
): Decoder {
  let chosen: Decoder | undefined
  let undecided = Buffer.alloc(0)
  return (next) => {
    if (chosen) return chosen(next)
    if (next && undecided.length === 0 && isAscii(next)) return next.toString()
    const bytes = Buffer.concat([undecided, next ?? Buffer.alloc(0)])
    const text = new TextDecoder().decode(bytes, { stream: next !== undefined })
    const unusual = text.replace(/[\0-\x7F]+/g, '')
    // A character is split between this chunk and the next.
    undecided = bytes
    if (next && !unusual) return ''

    const invalid = isUtf8(bytes) ? 0 : unusual.split('\uFFFD').length - 1
    const isLegacy = invalid > unusual.length / 2
    if (isLegacy && !codePage) {
      const line = currentLine() + countNewlines(unixLines(text.slice(0, text.indexOf('\uFFFD'))))
      // Western languages have no whole words of accented letters.
      if (/[\xC0-\xFF][\x80-\xFF]{4}/.test(bytes.toString('latin1'))) {
        throw new InputError(
          'this is not UTF-8; name its encoding, as in --encoding windows-1251',
          line,
        )
      }
      notice(
        'this is not UTF-8, and was read as Windows-1252; if that is wrong, use --encoding',
        line,
      )
    }
    chosen = createDecoder(isLegacy ? (codePage ?? 'windows-1252') : 'utf-8', currentLine)
    return chosen(bytes) + (next ? '' : chosen())
  }
}

function createDecoder(encoding: string, currentLine: () => number): Decoder {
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
