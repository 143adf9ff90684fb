import { sql, type Fragment } from '@qbe-kit/sql'
import { objectName } from '../../registry/object-name.ts'
import * as analysis from './analysis.ts'
import { GAP } from './characters.ts'
import type { Requirement } from '../../helpers/definition.ts'

/** The fields of one weight. */
export interface Part {
  readonly weight: string
  readonly fields: readonly Fragment[]
}

/** A row as a tsvector. */
export interface Vector {
  readonly expression: Fragment
  /** What an index is built on, where that is not the expression itself. */
  readonly indexed?: Fragment
  readonly requires: readonly Requirement[]
}

/** However they are spelt, the words of this many characters fit the 1 MB of a tsvector. */
const LENGTH = { whole: 180_000, titles: 10_000 }
const { isSimple, UNICODE } = analysis

export function lengthOf({ weight }: Part, parts: readonly Part[]): Fragment {
  const others = parts.filter((part) => part.weight !== 'A').length
  const share = weight === 'A' && others > 0 ? LENGTH.titles : LENGTH.whole / (others || 1)
  return sql.escape(share)
}

const textOf = (field: Fragment): Fragment => sql`(coalesce(${field}::text, '') ${UNICODE})`
export const itemsOf = (field: Fragment): Fragment => analysis.items(textOf(field))

/** The same parts, with each field as text. */
const asTexts = (parts: readonly Part[], write = textOf): Part[] =>
  parts.map(({ weight, fields }) => ({ weight, fields: fields.map((field) => write(field)) }))

/** The fields are text already. */
function wordsOf(part: Part, parts: readonly Part[]): Fragment {
  const length = lengthOf(part, parts)
  const text = analysis.normalized(analysis.joined(part.fields.map(analysis.items)), length)
  return analysis.words(sql`(${analysis.withCompounds(text, length)})`)
}

/** The row's words as they are written, folded, with spaces between. */
export const spelling = (parts: readonly Part[]): Fragment =>
  analysis.folded(analysis.joined(asTexts(parts).map((part) => wordsOf(part, parts))))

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

/**
 * Works on a table that nothing has prepared. Before PostgreSQL 18 an index cannot hold so long an
 * expression, so it is built on a function, which the planner expands into the very same one.
 */
export function inlineVector(parts: readonly Part[], language: Fragment): Required<Vector> {
  const texts = asTexts(parts)
  const given = texts.flatMap(({ fields }) => fields)
  let place = 1
  const parameters = asTexts(parts, () => sql.raw(`$${++place}`))
  const body = analysed(parameters, isSimple(language) ? language : sql.raw('$1')).inline()
  const definition = `(regconfig${', text'.repeat(given.length)}) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $qbe$ SELECT ${body} $qbe$`
  const name = objectName('text_vector', definition)
  return {
    expression: analysed(texts, language),
    indexed: sql`${sql.raw(name)}(${sql.list([language, ...given])})`,
    requires: [{ function: name, definition }],
  }
}

/** Most names and titles take the short way. */
function analysed(parts: readonly Part[], language: Fragment): Fragment {
  const { joined } = analysis
  const either = (
    { fields }: Part,
    plain: (text: Fragment) => Fragment,
    other: Fragment,
  ): Fragment =>
    sql`CASE WHEN ${sql.all(fields.map(analysis.isPlain))} THEN ${plain(joined(fields))} ELSE ${other} END`
  function lexemes(part: Part): Fragment {
    const plain = (text: Fragment): Fragment => {
      const cut = joined([
        sql`lower(left(${text}, ${lengthOf(part, parts)}))`,
        sql`${sql.escape(GAP)} || ' '`,
      ])
      return analysis.lexemes(analysis.unpunctuated(cut), language)
    }
    return sql`(${either(part, plain, analysis.folded(analysis.lexemes(wordsOf(part, parts), language)))})::tsvector`
  }
  const titles = (part: Part): Fragment =>
    either(part, analysis.plainTitles, analysis.titles(joined(part.fields.map(analysis.items))))
  return assembled(parts, lexemes, titles)
}
