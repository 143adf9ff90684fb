import type { TextTerm } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Lexicon } from './lexicon.ts'

// The text of tsqueries, for lexemes that are known. It is always bound as a value.

export const lexeme = (text: string): string => `'${text.replace(/['\\]/g, '$&$&')}'`
export const startOf = (text: string): string => `${lexeme(text)}:*`

function joined(queries: readonly string[], operator: string): string {
  const given = queries.filter((query) => query !== '')
  return given.length > 1 ? `(${given.join(operator)})` : (given[0] ?? '')
}

export const anyOf = (queries: readonly string[]): string => joined([...new Set(queries)], '|')
export const allOf = (queries: readonly string[]): string => joined([...new Set(queries)], '&')

export const inOrder = (queries: readonly string[]): string => joined(queries, '<->')

export const tsquery = (text: string): Fragment => sql`${text}::tsquery`

export function phrases(forms: readonly (readonly string[])[], { lexemes }: Lexicon): string {
  const anyLexeme = (word: string): string => anyOf(lexemes(word).map(lexeme))
  return anyOf(forms.map((words) => inOrder(words.map(anyLexeme))))
}

export const typedForms = (term: TextTerm): (readonly string[])[] => [term.words, ...term.spellings]
