import { decodeHTMLStrict } from 'entities'
import wtf from 'wtf_wikipedia'

/** A wiki's own names for its namespaces, by number. */
export type Namespaces = ReadonlyMap<number, string>

interface Content {
  text: string
  categories: string[]
  isRedirect: boolean
  /** The parser failed, so `text` is the wikitext itself. */
  isUnparsed: boolean
}

/** The parts of the parser's sections that are used here; its own types call them all `object`. */
interface Section {
  title: () => string
  paragraphs: () => { text: () => string }[]
  tables: () => { keyValue: () => Record<string, string>[] }[]
}

const [fileNamespace, categoryNamespace] = [6, 14]

const commentOrVerbatim =
  /<!--.*?(?:-->|$)|<(nowiki|pre|code|source|syntaxhighlight)(?:\s[^<>]*)?(?<!\/)>(.*?)<\/\1\s*>/gis

const htmlTag =
  /<\/?(?:b|big|blockquote|br|center|d[dlt]|div|font|gallery|i|li|(?:no|only)include|nowiki|[ou]l|p|poem|ref|references|section|small|span|strike|strong|su[bp]|tt|var)(?:\s[^<>]*)?\/?>/gi

/** Makes wikitext readable: headings, paragraphs, lists, table rows and code, without markup. */
export function readWikitext(wikitext: string, namespaces: Namespaces): Content {
  // The parser drops code and rewrites the Chinese full stop, so they wait outside it.
  const keptAside: string[] = []
  const keep = (text: string): string => `\uFDD1${keptAside.push(text) - 1}\uFDD2`
  const restore = (text: string): string =>
    text.replace(/\uFDD1(\d+)\uFDD2/g, (_, index: string) => keptAside[Number(index)] ?? '')

  const categories: string[] = []
  const categoryLink = linkTo(
    ['Category', namespaces.get(categoryNamespace)],
    String.raw`([^|[\]{}]+)(?:\|[^\]]*)?\]\]`,
  )
  const prepared = wikitext
    .replace(commentOrVerbatim, (_, tag?: string, inner?: string) => {
      if (!tag || !inner) return ''
      const isBlock = inner.includes('\n') && !/^(nowiki|code)$/i.test(tag)
      const text = keep(decodeHTMLStrict(inner.replace(/<\/?nowiki>|^\n+|\n+$/g, '')))
      return isBlock ? `\n\n${text}\n\n` : text
    })
    .replace(categoryLink, (_, name: string) => {
      categories.push(toCategoryName(restore(name)))
      return ''
    })
    .replace(linkTo(['File', namespaces.get(fileNamespace)]), '[[File:')
    .replaceAll('。', keep)

  try {
    const document = wtf(prepared)
    const isRedirect = document.isRedirect() || /^\s*#redirect\s*:?\s*\[\[/i.test(wikitext)
    const text = (document.sections() as unknown as Section[]).flatMap(blocksOf).join('\n\n')
    return { text: restore(tidy(text)), categories, isRedirect, isUnparsed: false }
  } catch {
    return { text: wikitext, categories, isRedirect: false, isUnparsed: true }
  }
}

function linkTo(names: (string | undefined)[], rest = ''): RegExp {
  const escaped = names.flatMap((name) => (name ? name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&') : []))
  return new RegExp(String.raw`\[\[\s*(?:${escaped.join('|')})\s*:${rest}`, 'gi')
}

/** In a link, `_` is a space and the first letter may be in either case. */
function toCategoryName(name: string): string {
  const spaced = decodeHTMLStrict(name)
    .replace(/[\u200E\u200F]/g, '')
    .replaceAll('_', ' ')
    .trim()
  return spaced.replace(/^[a-z\p{sc=Cyrillic}\p{sc=Greek}à-þ]/u, (first) => first.toUpperCase())
}

/** A heading with nothing under it, such as "References", is left out. */
function blocksOf(section: Section): string[] {
  const tables = section.tables().map((table) => tableText(table.keyValue()))
  const paragraphs = section.paragraphs().map((paragraph) => paragraph.text())
  const blocks = [...paragraphs, ...tables].filter((block) => block.trim())
  return blocks.length > 0 ? [section.title(), ...blocks].filter(Boolean) : []
}

function tableText(rows: Record<string, string>[]): string {
  const headings = Object.keys(rows[0] ?? {}).filter((name) => !/^col\d+$/.test(name))
  const lines = [headings, ...rows.map((row) => Object.values(row))]
  return lines
    .map((cells) => cells.filter(Boolean).join(' | '))
    .filter(Boolean)
    .join('\n')
}

function tidy(text: string): string {
  return decodeHTMLStrict(text.replace(htmlTag, '').replace(/'{3,}/g, ''))
    .replace(/^ \* (\d+\) )?/gm, (_, number?: string) => number ?? '• ')
    .replace(/\n{3,}/g, '\n\n')
    .trim()
}
