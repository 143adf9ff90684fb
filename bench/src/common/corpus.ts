import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'

/** One line of a corpus. */
export interface Article {
  readonly title: string
  readonly text: string
  readonly path?: string
  readonly keywords?: readonly string[]
}

/** The lines of a text file, which may be gzipped. */
export function readLines(file: string): string[] {
  const bytes = readFileSync(file)
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .toString()
    .split(/\r?\n/)
    .filter(Boolean)
}

export const readJsonLines = <Item>(file: string): Item[] =>
  readLines(file).map((line) => JSON.parse(line) as Item)

export function readCorpus(file: string): Article[] {
  const articles = readJsonLines<Partial<Article>>(file)
  const at = articles.findIndex(
    ({ title, text }) => typeof title !== 'string' || typeof text !== 'string',
  )
  if (at >= 0) throw new Error(`Line ${at + 1} of ${file} needs a title and a text.`)
  return articles as Article[]
}
