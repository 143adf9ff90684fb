import { parse as parseToml } from 'smol-toml'
import { parse as parseYaml } from 'yaml'
import { parseDate } from '../../parse-date.ts'
import { InputError, type SourcePage } from '../../source.ts'

const frontMatter = /^\s*(---|\+\+\+)[ \t]*\n((?:.*\n)*?)(?:\1|\.\.\.)[ \t]*(?:\n|$)/

/** Each field under the names that site generators and note apps give it, the first choice first. */
const names = {
  title: ['title'],
  keywords: ['tags', 'tag', 'keywords', 'categories', 'category'],
  aliases: ['aliases', 'alias', 'redirect_from'],
  author: ['author', 'authors'],
  modified: ['modified', 'updated', 'lastmod', 'last_modified_at', 'date'],
  language: ['lang', 'language'],
}

/** Keys that tell a site how to show the page. */
const presentation =
  /^(layout|template|weight|order|draft|slug|permalink|id|toc|cssclass(es)?|(sidebar|nav|hide|menu)(_.*)?)$/

export interface FrontMatter {
  fields: Partial<SourcePage>
  /** The other keys, with their values as text. */
  properties: [string, string][]
  /** What follows the front matter. */
  markdown: string
}

/** What cannot be read stays in the page as text, and `notice` hears why. */
export function readFrontMatter(text: string, notice: (message: string) => void): FrontMatter {
  const none = { fields: {}, properties: [], markdown: text }
  const [whole, fence, source = ''] = frontMatter.exec(text) ?? []
  if (!whole) return none
  let data: unknown
  try {
    // With this schema every value is text, so the version 1.10 does not become 1.1.
    data =
      fence === '+++'
        ? parseToml(source)
        : parseYaml(source, { schema: 'failsafe', logLevel: 'error' })
  } catch (error) {
    const [reason = ''] = (error as Error).message.split(/:?\n/)
    notice(`the front matter is kept as text, as it is not valid (${reason})`)
    return { ...none, markdown: `~~~~\n${source}~~~~\n${text.slice(whole.length)}` }
  }
  // Two rules with prose between them.
  if (data && (typeof data !== 'object' || Array.isArray(data))) return none

  const values = new Map(
    Object.entries(data ?? {}).map(([key, value]) => [key.toLowerCase(), textsOf(value)]),
  )
  const take = (keys: string[]): string[] =>
    keys.flatMap((key) => {
      const found = values.get(key) ?? []
      values.delete(key)
      return found
    })
  const takeFirst = (keys: string[]): string[] =>
    take(keys.filter((key) => values.get(key)?.length).slice(0, 1))
  const keywords = take(names.keywords)
  const fields = {
    title: takeFirst(names.title).join(', ') || undefined,
    keywords: keywords.flatMap((tags) => tags.split(/,|(?:^|\s)#/)),
    aliases: take(names.aliases),
    author: takeFirst(names.author).join(', ') || undefined,
    modified: dateOf(takeFirst(names.modified)[0], notice),
    language: takeFirst(names.language)[0],
  }
  const properties = [...values].flatMap(([key, texts]): [string, string][] =>
    texts.length > 0 && !presentation.test(key) ? [[key, texts.join(', ')]] : [],
  )
  return { fields, properties, markdown: text.slice(whole.length) }
}

function textsOf(value: unknown, depth = 0): string[] {
  if (value instanceof Date) return [value.toISOString()]
  // A YAML alias can make a value hold itself.
  if (value === null || value === undefined || depth > 5) return []
  if (typeof value === 'object')
    return Object.values(value).flatMap((item) => textsOf(item, depth + 1))
  const text = (value as string | number | boolean).toString().trim()
  return /^(|~|null)$/.test(text) ? [] : [text]
}

function dateOf(value: string | undefined, notice: (message: string) => void): string | undefined {
  try {
    return value && parseDate(value)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    notice(`the date in the front matter is not used: ${error.message}`)
    return undefined
  }
}
