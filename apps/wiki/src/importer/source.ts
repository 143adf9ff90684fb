import type { Content } from '../content/content.ts'

/** A page as a source gives it. */
export interface SourcePage {
  title: string
  /** Plain text, with a blank line between paragraphs. */
  text?: string
  /** In place of `text`, from a source that has headings, lists, tables or links. */
  content?: Content
  /** By default, the title under the root. */
  path?: string | undefined
  keywords?: string[] | undefined
  /** Other names for the page. Left out, those that it has in the wiki stay. */
  aliases?: string[] | undefined
  author?: string | undefined
  /** ISO 8601, in UTC. */
  modified?: string | undefined
  /** Whether the page links to another site. By default, whether it holds a web address. */
  externalLinks?: boolean | undefined
  /** The language that the source declares for it. */
  language?: string | undefined
}

/** Another name for the page whose title is `target`. */
export interface Redirect {
  title: string
  target: string
}

/** One thing that a source found: a page, a redirect, a page left out, a remark, or a fault that stops the import. */
export type Finding =
  | { page: SourcePage }
  | { redirect: Redirect }
  | { skipped: string }
  | { notice: string }
  | { problem: string }

/** A finding, and the line of the file where it starts. */
export type FileFinding = Finding & { line: number }

/** A finding, and its place as the user should see it, such as `pages.jsonl:12`. */
export type PlacedFinding = Finding & { place: string }

/** The input is broken or ambiguous. The message says how, but not where. */
export class InputError extends Error {
  readonly line: number | undefined

  constructor(message: string, line?: number) {
    super(message)
    this.line = line
  }
}

/** A value for a one-line message: quoted, cut short, and with control characters escaped. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value)
  return text.length > 80 ? `${text.slice(0, 79)}…` : text
}
