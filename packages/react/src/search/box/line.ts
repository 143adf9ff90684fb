import { parseQuery, scanQuery, type Issue, type QbeModel, type QueryToken } from '@qbe-kit/core'
import { isBlank } from '../../draft/draft.ts'
import { isNamed } from './values.ts'

/** What a line that is being typed amounts to. */
export interface Reading {
  /** What stays in the box, and where the caret is in that. */
  readonly line: string
  readonly caret: number
  /** The words alone, for the search helper. */
  readonly text: string
  /** The filters that leave the box. */
  readonly finished: readonly Filter[]
  /** A filter that is still being typed, and can be tried meanwhile. */
  readonly trial: string
  /** What is wrong with a finished filter. It stays in the box. */
  readonly issue: Issue | undefined
}

export interface Filter extends QueryToken {
  readonly source: string
}

export const quote = (value: unknown): string => `"${String(value).replace(/["“”\\]/g, '\\$&')}"`

/** The values of a list as they were typed, quotes and all. */
export const itemsOf = (list: string): string[] =>
  list.match(/(?:["“”„](?:\\.|[^"“”])*["“”]?|[^,])+/g) ?? []

export const unquote = (item: string): string => item.replace(/\\(["“”\\])|["“”„]/g, '$1')

/** Half of such a filter finds no fewer rows than the whole of it, or else is not valid yet. */
function isSafeToTry({ fields, value, negated }: QueryToken): boolean {
  const field = fields.at(-1)
  if (!field || field.options || field.type === 'boolean') return true
  if (field.labelled) return false
  return negated ? field.list || field.facet === 'values' : value.startsWith('>')
}

/** A filter is finished when the caret has left it, which an undefined `caret` has. */
export function readLine(model: QbeModel, typed: string, caret: number | undefined): Reading {
  const finished: Filter[] = []
  let [line, text, trial, at] = [typed, typed, '', caret ?? typed.length]
  let issue: Issue | undefined
  // From the end, so that the places of the others hold.
  for (const token of scanQuery(model, typed).reverse()) {
    if (token.kind === 'text') continue
    const { start, end, value, fields } = token
    const source = typed.slice(start, end)
    const cut = (from: string): string => from.slice(0, start) + from.slice(end).replace(/^\s/, '')
    const { issues, ...search } = parseQuery(model, source)
    // A name is no key, and is looked up later.
    const isName = !!fields[0]?.labelled && isNamed(fields) && unquote(value) !== ''
    const isGood = isName || (issues.length === 0 && !isBlank(search))
    text = cut(text)
    if (caret !== undefined && caret >= start && caret <= end) {
      if (isGood && isSafeToTry(token)) trial = source
    } else if (isGood) {
      finished.unshift({ ...token, source })
      if (at > start) at -= line.length - cut(line).length
      line = cut(line)
    } else {
      issue = issues[0] ?? issue
    }
  }
  return { line, caret: at, text: text === typed ? text : text.trim(), finished, trial, issue }
}
