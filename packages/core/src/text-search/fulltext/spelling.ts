import { sql, type Fragment } from '@qbe-kit/sql'
import type { Spelling } from '../../helpers/definition.ts'
import { quoteTerm } from './web-syntax.ts'

export function allText(texts: readonly Fragment[]): Fragment {
  return sql` || ' ' || `.join(texts.map((text) => sql`coalesce(${text}, '')`))
}

/** Corrections use the full-text index itself, so they need no word list and no extension. */
export function spelling(
  vector: Fragment,
  texts: readonly Fragment[],
  stemmed: Fragment,
  simple: Fragment,
): Spelling {
  // Hundreds of rare words add up to a common one for the planner. The subquery hides them.
  const matches = (config: Fragment, query: string): Fragment =>
    sql`${vector} @@ (SELECT to_tsquery(${config}, ${query}))`
  const unstemmed = texts.length > 0 ? sql`to_tsvector(${simple}, ${allText(texts)})` : vector
  return {
    hasAny: (words) => matches(stemmed, words.map(quoteTerm).join(' | ')),
    hasStart: (start) => matches(simple, `${quoteTerm(start)}:*`),
    words: sql`tsvector_to_array(${unstemmed})`,
    isIgnored: (word) => sql`numnode(plainto_tsquery(${stemmed}, ${word})) = 0`,
  }
}
