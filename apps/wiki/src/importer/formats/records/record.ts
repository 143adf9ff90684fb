import { toText as plainText } from '../../../content/to-text.ts'
import { parseDate } from '../../parse-date.ts'
import { InputError, quote, type Finding, type SourcePage } from '../../source.ts'
import { markdownToContent } from '../markdown/to-content.ts'
import { readStructure } from './structure.ts'

const knownKeys = [
  ...['title', 'text', 'markdown', 'path', 'keywords', 'aliases', 'author', 'modified'],
  ...['language', 'structure', 'externallinks'],
]

/** Reads the records of one file, whose keys may be in any letter case. */
export class RecordReader {
  readonly #ignoredKeys = new Set<string>()

  /** A bad record is reported and reading goes on, so one run shows several. */
  read(record: unknown): Finding[] {
    const notices: string[] = []
    try {
      const page = toPage(this.#fieldsOf(record, notices), notices)
      return [...notices.map((notice) => ({ notice })), { page }]
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      return [{ problem: error.message }]
    }
  }

  #fieldsOf(record: unknown, notices: string[]): Map<string, unknown> {
    if (typeof record !== 'object' || record === null || Array.isArray(record)) {
      throw new InputError(`expected a JSON object, but found ${quote(record)}`)
    }
    const fields = new Map<string, unknown>()
    for (const [key, value] of Object.entries(record)) {
      const name = key.trim().toLowerCase()
      if (fields.has(name) && JSON.stringify(fields.get(name)) !== JSON.stringify(value)) {
        throw new InputError(`"${name}" is given twice, with different values`)
      }
      if (knownKeys.includes(name)) fields.set(name, value)
      else if (!this.#ignoredKeys.has(key) && this.#ignoredKeys.size < 20) {
        this.#ignoredKeys.add(key)
        notices.push(`the key ${quote(key)} is ignored, here and below`)
      }
    }
    return fields
  }
}

function toPage(fields: Map<string, unknown>, notices: string[]): SourcePage {
  const optional = (name: string): string | undefined => toText(name, fields.get(name))
  const [title, text, markdown] = [optional('title'), optional('text'), optional('markdown')]
  if (title === undefined) throw new InputError('"title" is missing')
  if ((text ?? markdown) === undefined) throw new InputError('"text" is missing')

  const path = optional('path')
  let content = markdown
    ? markdownToContent(markdown, { path: path ?? '', title }).content
    : readStructure(fields.get('structure'))
  if (content && !markdown && plainText(content) !== text) {
    notices.push('"structure" does not agree with "text", so the page is kept as plain text')
    content = undefined
  }
  const [language, externalLinks] = [fields.get('language'), fields.get('externallinks')]
  return {
    title,
    ...(content ? { content } : { text: text ?? '' }),
    path,
    keywords: toList('keywords', fields.get('keywords')),
    // A name may well hold a comma.
    aliases: fields.has('aliases') ? toList('aliases', fields.get('aliases'), false) : undefined,
    author: optional('author'),
    modified: toDate(optional('modified')),
    language: typeof language === 'string' ? language : undefined,
    externalLinks: typeof externalLinks === 'boolean' ? externalLinks : undefined,
  }
}

/** Spreadsheets save the title 1984 as a number. */
function toText(name: string, value: unknown): string | undefined {
  if (value === undefined || value === null) return undefined
  if (typeof value === 'string') return value
  if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value)
  throw new InputError(`"${name}" must be text, but is ${quote(value)}`)
}

function toDate(value: string | undefined): string | undefined {
  try {
    return value?.trim() ? parseDate(value) : undefined
  } catch (error) {
    throw error instanceof InputError ? new InputError(`"modified": ${error.message}`) : error
  }
}

function toList(name: string, value: unknown, commasSeparate = true): string[] {
  if (Array.isArray(value)) return value.map((item) => toText(name, item) ?? '')
  const text = toText(name, value)?.trim()
  if (!text) return []
  if (/^\[\s*(["'].*["']\s*)?\]$/s.test(text)) return toList(name, parseList(name, text))
  // Commas separate only when nothing stronger does: "Paris, Texas; films" is two keywords.
  return text.split(/[;|\n]/.test(text) || !commasSeparate ? /[;|\n]/ : /[,，、]/)
}

function parseList(name: string, text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    throw new InputError(`"${name}" looks like a list but is not JSON: ${quote(text)}`)
  }
}
