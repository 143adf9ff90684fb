import { elementsOf, mapStrings, type Content } from '../content/content.ts'
import { toText } from '../content/to-text.ts'
import { normalizePath, pathFromTitle } from './page-path.ts'
import { InputError, quote, type SourcePage } from './source.ts'

/** A page as it is stored, in `wiki_pages.doc`. */
export interface PageDocument {
  title: string
  path: string
  body: string
  excerpt: string
  keywords: string[]
  aliases?: string[] | undefined
  author?: string | undefined
  modified?: string | undefined
  words: number
  externalLinks: boolean
}

const excerptLength = 220

/** An index entry holds about 2,700 bytes. */
const maxIndexedBytes = 2000

/** How much of a page `textSearch` reads. */
const searchedLength = 180_000

/** Chinese and Japanese put no spaces between words, so each character counts as one. */
const unspaced = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`
const word = new RegExp(
  String.raw`[${unspaced}]|(?![${unspaced}])[\p{L}\p{N}][^\s${unspaced}]*`,
  'gu',
)

export const webAddress = /\bhttps?:\/\/\w/i

/** Cleans a page and derives the rest of its document. Tells `notice` of anything it had to alter. */
export function toDocument(
  page: SourcePage,
  notice: (message: string) => void,
): { doc: PageDocument; structure: Content | undefined } {
  const repairs = new Set<string>()
  const label = (name: string, value = ''): string =>
    indexable(name, storable(value, repairs).replace(/\s+/g, ' ').trim())

  const title = label('title', page.title)
  if (!title) throw new InputError('the title is blank')
  const path = label('path', page.path)
  const structure = page.content && mapStrings(page.content, (text) => storable(text, repairs))
  const body = structure
    ? toText(structure)
    : storable(page.text ?? '', repairs)
        .replace(/\r\n?/g, '\n')
        .replace(/^\s*\n/, '')
        .trimEnd()
  const labels = (name: string, values: string[]): string[] =>
    [...new Set(values.map((value) => label(name, value)))].filter(Boolean)
  const doc = {
    title,
    path: path ? normalizePath(path) : indexable('title', pathFromTitle(title)),
    body,
    excerpt: excerptOf(body, title),
    keywords: labels('keyword', page.keywords ?? []),
    aliases: page.aliases && labels('alias', page.aliases),
    author: label('author', page.author) || undefined,
    modified: page.modified,
    words: countWords(body),
    externalLinks:
      page.externalLinks ??
      (webAddress.test(body) ||
        elementsOf(structure ?? []).some(({ href = '' }) => webAddress.test(href))),
  }
  for (const repair of repairs) notice(repair)
  if (structure && !body) notice(`${quote(title)} has no text, so only its title can be found`)
  if (body.length > searchedLength) {
    const share = `only about the first ${searchedLength} of its ${body.length} characters are searched`
    notice(`the page is too large to index whole: all of it is kept, but ${share}`)
  }
  return { doc, structure }
}

/** PostgreSQL's text can hold neither NUL nor half of a surrogate pair. */
function storable(text: string, repairs: Set<string>): string {
  if (text.includes('\0')) repairs.add('each NUL character was replaced by a space')
  const whole = text.replace(/\p{Surrogate}/gu, '\uFFFD')
  if (whole !== text) repairs.add('half of a Unicode character was replaced by U+FFFD')
  return whole.replaceAll('\0', ' ').normalize('NFC')
}

function indexable(name: string, value: string): string {
  const bytes = Buffer.byteLength(value)
  if (bytes <= maxIndexedBytes) return value
  throw new InputError(`the ${name} is ${bytes} bytes long, and the limit is ${maxIndexedBytes}`)
}

function countWords(text: string): number {
  let count = 0
  while (word.test(text)) count += 1
  return count
}

function excerptOf(body: string, title: string): string {
  const start = body.startsWith(`${title}\n`) ? title.length : 0
  const opening = body.slice(start, start + excerptLength * 10)
  const text = opening.replace(/\s+/g, ' ').trim()
  return text.length > excerptLength ? `${cutAtSpace(text, excerptLength).trimEnd()}…` : text
}

/** At most `length` code units from the start, ending between words if it can and never inside a character. */
function cutAtSpace(text: string, length: number): string {
  const start = text.slice(0, length)
  const space = Math.max(start.lastIndexOf(' '), start.lastIndexOf('\n'))
  return space > length * 0.75 ? start.slice(0, space) : start.replace(/\p{Surrogate}$/u, '')
}
