import type { FieldDescription, QbeDescription } from '../description.ts'
import { toModel, type QbeModel } from '../model.ts'

/** A word, a phrase or a filter of a query line. */
export interface QueryToken {
  readonly kind: 'text' | 'filter' | 'has' | 'sort'
  /** Where it starts and ends in the line. */
  readonly start: number
  readonly end: number
  /** Whether a filter has `-` or `NOT` before it. */
  readonly negated: boolean
  /** The field that a filter names, after the relations that lead to it. */
  readonly fields: readonly FieldDescription[]
  /** What follows the colon, as it was typed; or all of a word or phrase. */
  readonly value: string
}

/** Phones type curly quotes. A quote that is left open runs to the end. */
const TOKEN = /(NOT\s+)?((?:["“”„](?:\\[^]|[^"“”])*["“”]?|\S)+)/g
const FILTER = /^([-–]?)([^\s:"“”„]+):([^]*)$/

/** Finds `stars` or `reviews.stars`, in any letter case. Empty when there is no such field. */
export function fieldsNamed(within: readonly FieldDescription[], name: string): FieldDescription[] {
  const found: FieldDescription[] = []
  for (const step of name.split('.')) {
    const fields = found[0] ? (found.at(-1)?.fields ?? []) : within
    const field =
      fields.find((one) => one.name === step) ??
      fields.find((one) => one.name.toLowerCase() === step.toLowerCase())
    if (!field) return []
    found.push(field)
  }
  return found
}

/**
 * Splits a query line into words and filters, with their places: what completion needs.
 *
 * @example
 * ```ts
 * import { scanQuery, type QbeDescription } from '@qbe-kit/core'
 *
 * declare const pages: QbeDescription
 * scanQuery(pages, 'newt stars:>3').map(({ kind, value }) => [kind, value])
 * // [['text', 'newt'], ['filter', '>3']]
 * ```
 */
export function scanQuery(source: QbeModel | QbeDescription, line: string): QueryToken[] {
  const all = toModel(source).describe().fields
  return Array.from(line.matchAll(TOKEN), ({ 0: whole, 1: not, 2: term = '', index }) => {
    const [, minus, name = '', value = ''] = FILTER.exec(term) ?? []
    const place = { start: index, end: index + whole.length }
    const fields = name === 'sort' ? [] : fieldsNamed(all, name)
    const kind = fields[0] ? 'filter' : name.toLowerCase()
    return kind === 'has' || kind === 'sort' || fields[0]
      ? { ...place, kind: kind as 'filter', negated: !minus !== !not, fields, value }
      : { ...place, kind: 'text', negated: false, fields, value: whole }
  })
}
