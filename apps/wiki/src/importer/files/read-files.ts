import { createReadStream } from 'node:fs'
import { access, constants, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { readJsonLines } from '../json-lines/read-json-lines.ts'
import { readMediaWiki } from '../mediawiki/read-mediawiki.ts'
import { InputError, type FileFinding, type PlacedFinding } from '../source.ts'
import { decode } from './decode.ts'
import { decompress } from './decompress.ts'
import { peek } from './peek.ts'

export interface InputFile {
  /** As the user wrote it. */
  name: string
  path: string
  bytes: number
}

/** Checks every file at the outset, so that a misspelt last name does not waste a long import. */
export function locateFiles(names: string[], directory: string): Promise<InputFile[]> {
  return Promise.all(
    names.map(async (name) => {
      const path = resolve(directory, name)
      const stats = await access(path, constants.R_OK).then(
        () => stat(path),
        (error: unknown) => {
          const isDenied = (error as NodeJS.ErrnoException).code === 'EACCES'
          throw new Error(`${name}: ${isDenied ? 'permission denied' : 'no such file'}`)
        },
      )
      if (stats.isDirectory()) throw new Error(`${name}: this is a folder; name the files in it`)
      return { name, path, bytes: stats.size }
    }),
  )
}

/** Streams what the files hold. `onBytes` hears how many more bytes have been read from disk. */
export async function* readFiles(
  files: InputFile[],
  onBytes: (count: number) => void = () => undefined,
): AsyncGenerator<PlacedFinding> {
  for (const { name, path } of files) {
    try {
      for await (const { line, ...finding } of parse(decode(decompress(read(path, onBytes))))) {
        yield { ...finding, place: `${name}:${line}` }
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      yield { problem: error.message, place: `${name}:${error.line ?? 1}` }
    }
  }
}

async function* read(path: string, onBytes: (count: number) => void): AsyncGenerator<Buffer> {
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    onBytes(chunk.length)
    yield chunk
  }
}

async function* parse(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const { head, whole } = await peek(text, (chunks) => /\S/.test(chunks.at(-1) ?? ''))
  const first = head.join('').trimStart().charAt(0)
  if (!first) throw new InputError('the file is empty')
  yield* first === '<' ? readMediaWiki(whole) : readJsonLines(whole)
}
