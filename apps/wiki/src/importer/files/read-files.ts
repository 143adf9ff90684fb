import { createReadStream } from 'node:fs'
import { readFormat } from '../formats/read-format.ts'
import { InputError, type FileFinding, type PlacedFinding } from '../source.ts'
import { decode } from './decode.ts'
import { decompress } from './decompress.ts'
import type { InputFile } from './locate-files.ts'

interface ReadOptions {
  /** For the files that are not UTF-8 and do not say what they are. */
  encoding?: string | undefined
  /** Hears how many more bytes have been read from disk. */
  onBytes?: (count: number) => void
}

/** Streams what the files hold. */
export async function* readFiles(
  files: InputFile[],
  { encoding, onBytes }: ReadOptions = {},
): AsyncGenerator<PlacedFinding> {
  for (const file of files) {
    const placed = ({ line, ...finding }: FileFinding): PlacedFinding => ({
      ...finding,
      place: `${file.name}:${line}`,
    })
    const notices: FileFinding[] = []
    try {
      const bytes = decompress(read(file.path, onBytes))
      const text = decode(bytes, encoding, (notice, line) => notices.push({ notice, line }))
      for await (const finding of readFormat(text, file)) {
        yield* [...notices.splice(0), finding].map(placed)
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      yield placed({ problem: error.message, line: error.line ?? 1 })
    }
  }
}

async function* read(path: string, onBytes?: (count: number) => void): AsyncGenerator<Buffer> {
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    onBytes?.(chunk.length)
    yield chunk
  }
}
