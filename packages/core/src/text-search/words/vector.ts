import { sql, type Fragment } from '@qbe-kit/sql'
import * as analysis from './analysis.ts'

/** The fields of one weight. */
export interface Part {
  readonly weight: string
  readonly fields: readonly Fragment[]
}

/** A row as a tsvector. */
export interface Vector {
  readonly expression: Fragment
  readonly setup: readonly string[]
}

/** However they are spelt, the words of this many characters fit the 1 MB of a tsvector. */
const LENGTH = { whole: 180_000, titles: 10_000 }
const { UNICODE } = analysis

export function lengthOf({ weight }: Part, parts: readonly Part[]): Fragment {
  const others = parts.filter((part) => part.weight !== 'A').length
  const share = weight === 'A' && others > 0 ? LENGTH.titles : LENGTH.whole / (others || 1)
  return sql.escape(share)
}

export const itemsOf = (field: Fragment): Fragment =>
  analysis.items(sql`(coalesce(${field}::text, '') ${UNICODE})`)

function wordsOf(part: Part, parts: readonly Part[]): Fragment {
  const length = lengthOf(part, parts)
  const text = analysis.normalized(analysis.joined(part.fields.map(itemsOf)), length)
  return analysis.words(sql`(${analysis.withCompounds(text, length)})`)
}

/** The row's words as they are written, folded, with spaces between. */
export const spelling = (parts: readonly Part[]): Fragment =>
  analysis.folded(analysis.joined(parts.map((part) => wordsOf(part, parts))))

export function assembled(
  parts: readonly Part[],
  lexemes: (part: Part) => Fragment,
  titles: (part: Part) => Fragment,
): Fragment {
  const vectors = parts.flatMap((part) => [
    sql`setweight(${lexemes(part)}, ${sql.escape(part.weight)})`,
    ...(part.weight === 'A' ? [titles(part)] : []),
  ])
  return analysis.withoutGaps(sql` || `.join(vectors))
}

/** Works on a table that nothing has prepared. */
export function inlineVector(parts: readonly Part[], language: Fragment): Vector {
  const expression = assembled(
    parts,
    (part) => sql`${analysis.folded(analysis.lexemes(wordsOf(part, parts), language))}::tsvector`,
    ({ fields }) => analysis.titles(analysis.joined(fields.map(itemsOf))),
  )
  return { expression, setup: [] }
}
