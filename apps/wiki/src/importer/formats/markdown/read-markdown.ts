import { posix } from 'node:path'
import type { Content, Element } from '../../../content/content.ts'
import type { FileFinding } from '../../source.ts'
import { readFrontMatter } from './front-matter.ts'
import { markdownExtension, type Folder } from './list-folder.ts'
import { markdownToContent } from './to-content.ts'

export interface MarkdownFile {
  /** Its place in the folder that is imported, such as `guide/setup.md`. */
  relativePath: string
  modified: Date
  folder?: Folder | undefined
}

/** Reads one file as one page, whose path is the file's without its extension. */
export async function* readMarkdown(
  chunks: AsyncIterable<string>,
  { relativePath, modified, folder }: MarkdownFile,
): AsyncGenerator<FileFinding> {
  let text = ''
  for await (const chunk of chunks) text += chunk
  const notices: string[] = []
  const { fields, properties, markdown } = readFrontMatter(text, (one) => notices.push(one))
  const path = `/${relativePath.replace(markdownExtension, '')}`
  const { content, tags, title } = markdownToContent(
    /\.mdx$/i.test(relativePath) ? withoutComponents(markdown) : markdown,
    { path, title: fields.title, hasFile: folder?.hasFile },
  )
  const page = {
    ...fields,
    title: title ?? titleFromName(path, folder),
    path,
    content: [...propertyBox(properties), ...content],
    keywords: [...(fields.keywords ?? []), ...tags],
    aliases: fields.aliases ?? [],
    modified: fields.modified ?? `${modified.toISOString().slice(0, 19)}Z`,
  }
  yield* notices.map((notice) => ({ notice, line: 1 }))
  yield { page, line: 1 }
}

function titleFromName(path: string, folder: Folder | undefined): string {
  const { dir, base } = posix.parse(path)
  const name = /^(_?index|readme)$/i.test(base) && dir !== '/' ? posix.basename(dir) : base
  // GitHub saves the page "Getting started" as Getting-started.md.
  return folder?.isGitHubWiki ? name.replace(/(?<!\d)-|-(?!\d)/g, ' ') : name
}

/** Takes out MDX's imports and the lines that only open or close a component, but not from code. */
const withoutComponents = (mdx: string): string =>
  mdx.replace(/^(`{3,})[^]*?^\1|^import .* from .*$|^ *<\/?[A-Z][^<>\n]*> *$/gm, (code, fence) =>
    fence ? code : '',
  )

function propertyBox(properties: [string, string][]): Content {
  const rows = properties.map(([key, value]): Element => ({
    tag: 'tr',
    children: [
      { tag: 'th', children: [key] },
      { tag: 'td', children: [value] },
    ],
  }))
  return rows.length > 0 ? [{ tag: 'aside', children: [{ tag: 'table', children: rows }] }] : []
}
