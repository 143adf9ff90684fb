import { sql, type Fragment } from '@qbe-kit/sql'
import { objectName } from '../../registry/object-name.ts'
import * as analysis from './analysis.ts'
import { impact, LEVELS } from './impact.ts'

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

function lengthOf({ weight }: Part, parts: readonly Part[]): Fragment {
  const others = parts.filter((part) => part.weight !== 'A').length
  const share = weight === 'A' && others > 0 ? LENGTH.titles : LENGTH.whole / (others || 1)
  return sql.escape(share)
}

const itemsOf = (field: Fragment): Fragment =>
  analysis.items(sql`(coalesce(${field}::text, '') ${UNICODE})`)

function wordsOf(part: Part, parts: readonly Part[]): Fragment {
  const length = lengthOf(part, parts)
  const text = analysis.normalized(analysis.joined(part.fields.map(itemsOf)), length)
  return analysis.words(sql`(${analysis.withCompounds(text, length)})`)
}

/** The row's words as they are written, folded, with spaces between. */
export const spelling = (parts: readonly Part[]): Fragment =>
  analysis.folded(analysis.joined(parts.map((part) => wordsOf(part, parts))))

function assembled(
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

/** The same lexemes from functions, which take each step once, and the levels of ranking. */
export function storedVector(parts: readonly Part[], language: Fragment): Vector {
  const [text, length] = [sql`words`, sql`most`]
  const isWide = sql`octet_length(words) > length(words)`
  const functions = {
    items: plpgsql('items', 'field anyelement', 'text', sql`RETURN ${itemsOf(sql`field`)};`),
    titles: plpgsql(
      'titles',
      'field text',
      'tsvector',
      sql`RETURN ${analysis.titles(sql`(field ${UNICODE})`)};`,
    ),
    lexemes: plpgsql(
      'lexemes',
      'config regconfig, field text, most int',
      'tsvector',
      sql`DECLARE words text ${UNICODE} := left(field, most); BEGIN
  IF ${isWide} OR words ~ E'[\x01\x02]' THEN words := ${analysis.normalized(text, length)}; END IF;
  words := ${analysis.words(sql`(${analysis.withCompounds(text, length)})`)};
  words := ${analysis.lexemes(text, sql`config`)};
  IF ${isWide} THEN words := ${analysis.folded(text)}; END IF;
  RETURN words::tsvector; END;`,
    ),
    levels: plpgsql('levels', 'vector tsvector', 'tsvector', WITH_LEVELS),
  }
  const textOf = ({ fields }: Part): Fragment =>
    analysis.joined(fields.map((field) => sql`${functions.items.name}(${field})`))
  const vector = assembled(
    parts,
    (part) =>
      sql`${functions.lexemes.name}(${language}, ${textOf(part)}, ${lengthOf(part, parts)})`,
    (part) => sql`${functions.titles.name}(${textOf(part)})`,
  )
  return {
    expression: sql`${functions.levels.name}(${vector})`,
    setup: Object.values(functions).map(({ create }) => create),
  }
}

const count = (weight: string): Fragment =>
  sql`cardinality(array_positions(weights, ${sql.escape(weight)}))`

/**
 * Adds `#criver` for each word that stands out, and `^r` and `^ri` for each word of a title. They
 * are in the row's own vector, so one index finds the best matches and no write can leave it behind.
 */
const WITH_LEVELS = sql`DECLARE
  title tsvector := ts_filter(vector, '{a}');
  title_size int := length(title);
  size int := length(ts_filter(vector, '{a,b,c,d}'));
BEGIN RETURN vector || array_to_tsvector(ARRAY(
  SELECT '#' || chr(96 + level) || lexeme
  FROM unnest(vector), width_bucket(${impact({
    inTitle: count('A'),
    elsewhere: sql`(3 * ${count('B')} + 2 * ${count('C')} + ${count('D')})`,
    titleLength: sql`title_size`,
    length: sql`size`,
  })}, ${sql.escape(`{${LEVELS.join()}}`)}::float8[]) AS level
  WHERE (cardinality(positions) > 1 OR weights[1] <> 'D') AND octet_length(lexeme) < 100
    AND level > CASE WHEN cardinality(positions) > 2 THEN 0 ELSE 4 END
  UNION ALL
  SELECT '^' || left(lexeme, letters)
  FROM unnest(tsvector_to_array(title)) AS lexeme, unnest('{1,2}'::int[]) AS letters)); END;`

/** Its name holds a hash of its body, as a column's does, so stored rows never outlive their code. */
function plpgsql(
  label: string,
  parameters: string,
  returns: string,
  body: Fragment,
): { name: Fragment; create: string } {
  const definition = `(${parameters}) RETURNS ${returns} LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $qbe$ BEGIN ${body.inline()} END $qbe$`
  const name = objectName(`text_${label}`, definition)
  return { name: sql.raw(name), create: `CREATE OR REPLACE FUNCTION ${name}${definition}` }
}
