import type { Hit, SnippetPart } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { FoundRow } from '../../call/rows.ts'

export interface Snippets {
  readonly columns: Fragment[]
  readonly read: (row: FoundRow) => Hit['snippets']
}

const [START, END, LESS_THAN] = ['\u0001', '\u0002', '\u0003']

/** Highlighting costs more than linearly in the number of texts. */
const MAX_HIGHLIGHTED = 10

export function planSnippets({ settings, plan }: Call): Snippets {
  const wanted: { name: string; column: string; text: Fragment }[] = []
  for (const [name, field] of settings.qbe.fields) {
    const { headline } = field.definition
    const values = headline ? plan.wanted(field).slice(0, MAX_HIGHLIGHTED) : []
    if (!headline || values.length === 0) continue
    wanted.push({
      name,
      column: `qbe_snippet_${wanted.length}`,
      text: headline(values, plan.context(field)),
    })
  }
  return {
    columns: wanted.map(({ text, column }) => sql`${text} AS ${sql.raw(column)}`),
    read(row) {
      const snippets: Record<string, SnippetPart[]> = {}
      for (const { name, column } of wanted) snippets[name] = toParts(row.cell(column))
      return snippets
    },
  }
}

function toParts(marked: unknown): SnippetPart[] {
  if (typeof marked !== 'string') return []
  return marked
    .replaceAll(LESS_THAN, '<')
    .replaceAll(END, START)
    .split(START)
    .map((text, at) => ({ text, match: at % 2 === 1 }))
    .filter(({ text }) => text !== '')
}
