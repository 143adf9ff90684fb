import { peek } from '../files/peek.ts'
import { InputError, type FileFinding } from '../source.ts'
import { markdownExtension } from './markdown/list-folder.ts'
import type { MarkdownFile } from './markdown/read-markdown.ts'

type Reader = (text: AsyncIterable<string>, file: MarkdownFile) => AsyncGenerator<FileFinding>

/** Each is loaded with its parser when a file needs it. */
const readers = {
  markdown: async () => (await import('./markdown/read-markdown.ts')).readMarkdown,
  csv: async () => (await import('./records/read-csv.ts')).readCsv,
  '<': async () => (await import('./mediawiki/read-mediawiki.ts')).readMediaWiki,
  '[': async () => (await import('./records/read-json-array.ts')).readJsonArray,
  '{': async () => (await import('./records/read-json-lines.ts')).readJsonLines,
} satisfies Record<string, () => Promise<Reader>>

/** Any text is valid Markdown, so that is known by its name. The others are known by how they start. */
export async function* readFormat(
  text: AsyncIterable<string>,
  file: MarkdownFile,
): AsyncGenerator<FileFinding> {
  if (markdownExtension.test(file.relativePath)) {
    yield* (await readers.markdown())(text, file)
    return
  }
  const { head, whole } = await peek(text, (chunks) => /\S/.test(chunks.at(-1) ?? ''))
  const first = head.join('').trimStart().charAt(0)
  if (!first) throw new InputError('the file is empty')
  const isMarked = first === '<' || first === '[' || first === '{'
  yield* (await readers[isMarked ? first : 'csv']())(whole)
}
