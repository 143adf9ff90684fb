import { parseDate } from '../parse-date.ts'
import { InputError, quote, type SourcePage } from '../source.ts'

const knownKeys = ['title', 'text', 'path', 'keywords', 'author', 'modified']

/** Reads one JSON Lines record, whose keys may be in any letter case. */
export function recordToPage(record: unknown): { page: SourcePage; unknownKeys: string[] } {
  if (typeof record !== 'object' || record === null || Array.isArray(record)) {
    throw new InputError(`expected a JSON object, but found ${quote(record)}`)
  }
  const fields = new Map<string, unknown>()
  const unknownKeys: string[] = []
  for (const [key, value] of Object.entries(record)) {
    const name = key.trim().toLowerCase()
    if (!knownKeys.includes(name)) unknownKeys.push(key)
    else if (fields.has(name) && JSON.stringify(fields.get(name)) !== JSON.stringify(value)) {
      throw new InputError(`"${name}" is given twice, with different values`)
    } else fields.set(name, value)
  }

  const optional = (name: string): string | undefined => toText(name, fields.get(name))
  const required = (name: string): string => {
    const value = optional(name)
    if (value === undefined) throw new InputError(`"${name}" is missing`)
    return value
  }
  const page = {
    title: required('title'),
    text: required('text'),
    path: optional('path'),
    keywords: toKeywords(fields.get('keywords')),
    author: optional('author'),
    modified: toDate(optional('modified')),
  }
  return { page, unknownKeys }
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

function toKeywords(value: unknown): string[] {
  if (Array.isArray(value)) return value.map((keyword) => toText('keywords', keyword) ?? '')
  const text = toText('keywords', value)?.trim()
  if (!text) return []
  if (/^\[\s*(["'].*["']\s*)?\]$/s.test(text)) return toKeywords(parseList(text))
  // Commas separate only when nothing stronger does: "Paris, Texas; films" is two keywords.
  return text.split(/[;|\n]/.test(text) ? /[;|\n]/ : /[,，、]/)
}

function parseList(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    throw new InputError(`"keywords" looks like a list but is not JSON: ${quote(text)}`)
  }
}
