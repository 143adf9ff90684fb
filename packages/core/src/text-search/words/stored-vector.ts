import { sql, type Fragment } from '@qbe-kit/sql'
import { objectName } from '../../registry/object-name.ts'
import * as analysis from './analysis.ts'
import { GAP } from './characters.ts'
import { impact, LEVELS } from './impact.ts'
import { assembled, itemsOf, lengthOf, type Part, type Vector } from './vector.ts'
import type { Requirement } from '../../helpers/definition.ts'

const { UNICODE } = analysis

export interface StoredVector extends Vector {
  /** `expression` in two steps: the words, and then the function that adds their levels. */
  readonly words: Fragment
  readonly levels: Fragment
}

/** The lexemes of `inlineVector` from functions, which take each step once, and the levels. */
export function storedVector(parts: readonly Part[], language: Fragment): StoredVector {
  const functions = [
    plpgsql('items', 'field anyelement', 'text', sql`RETURN ${itemsOf(sql`field`)};`),
    plpgsql('lexemes', 'config regconfig, field text, most int', 'tsvector', lexemesBody()),
    plpgsql(
      'titles',
      'field text',
      'tsvector',
      sql`RETURN ${analysis.titles(sql`(field ${UNICODE})`)};`,
    ),
    plpgsql('levels', 'vector tsvector', 'tsvector', levelsBody()),
  ] as const
  const [items, lexemes, titles, levels] = functions
  const textOf = ({ fields }: Part): Fragment =>
    analysis.joined(fields.map((field) => sql`${items.name}(${field})`))
  const vector = assembled(
    parts,
    (part) => sql`${lexemes.name}(${language}, ${textOf(part)}, ${lengthOf(part, parts)})`,
    (part) => sql`${titles.name}(${textOf(part)})`,
  )
  return {
    expression: sql`${levels.name}(${vector})`,
    words: vector,
    levels: levels.name,
    requires: functions.map(({ requirement }) => requirement),
  }
}

/** A step is skipped where a quick test shows that it would change nothing. */
function lexemesBody(): Fragment {
  const [words, most] = [sql`words`, sql`most`]
  const isWide = sql`words ~ ${sql.escape(String.raw`[^ -~\t\n\r${GAP}]`)}`
  const isUnusual = sql`words ~ ${sql.escape(String.raw`[^ -~\t\n\r\u00a3\u00b0\u00c0-\u00ff\u2013\u2014\u2018-\u201d${GAP}]`)}`
  return sql`DECLARE words text ${UNICODE} := left(field, most); is_unusual boolean := ${isUnusual}; BEGIN
  IF is_unusual THEN words := ${analysis.normalized(words, most)}; END IF;
  words := ${analysis.lowered(analysis.withCompounds(words, most))};
  IF is_unusual THEN words := ${analysis.spacedOut(words)}; END IF;
  IF words LIKE '%++%' OR words LIKE '%#%' THEN words := ${analysis.named(words)}; END IF;
  words := ${analysis.unpunctuated(words)};
  words := ${analysis.lexemes(words, sql`config`)};
  IF ${isWide} THEN
    SELECT string_agg(CASE WHEN octet_length(word) > length(word) THEN ${analysis.folded(sql`word`)} ELSE word END, ' ')
    INTO words FROM string_to_table(words, ' ') AS word;
  END IF;
  RETURN words::tsvector; END;`
}

/**
 * Adds `#criver` for each word that stands out, and `^r` and `^ri` for each word of a title. They
 * are in the row's own vector, so one index finds the best matches and no write can leave it behind.
 * A word stands out if it is in a heavier field, or there three times, or twice in a short row.
 */
function levelsBody(): Fragment {
  // Heavier fields come first, so a word whose first weight is D has no other.
  const count = (weight: string): Fragment =>
    sql`CASE weights[1] WHEN 'D' THEN 0 ELSE cardinality(array_positions(weights, ${sql.escape(weight)})) END`
  const worth = impact({
    inTitle: sql`in_title`,
    elsewhere: sql`(uses - in_title + extra)`,
    titleLength: sql`title_size`,
    length: sql`size`,
  })
  return sql`DECLARE
  title tsvector := ts_filter(vector, '{a}');
  title_size int := length(title);
  size int := length(ts_filter(vector, '{a,b,c,d}'));
BEGIN RETURN vector || array_to_tsvector(ARRAY(
  SELECT '#' || chr(96 + level) || lexeme
  FROM (
    SELECT lexeme, uses, width_bucket(${worth}, ${sql.escape(`{${LEVELS.join()}}`)}::float8[]) AS level
    FROM (
      SELECT lexeme, cardinality(positions) AS uses, ${count('A')} AS in_title,
        2 * ${count('B')} + ${count('C')} AS extra
      FROM unnest(vector)
      WHERE (cardinality(positions) > 1 OR weights[1] <> 'D') AND octet_length(lexeme) < 100
      OFFSET 0) AS counted
    OFFSET 0) AS weighed
  WHERE level > CASE WHEN uses > 2 THEN 0 ELSE 5 END
  UNION ALL
  SELECT '^' || left(lexeme, letters)
  FROM unnest(tsvector_to_array(title)) AS lexeme, unnest('{1,2}'::int[]) AS letters)); END;`
}

/** Its name holds a hash of its body, as a column's does, so stored rows never outlive their code. */
function plpgsql(
  label: string,
  parameters: string,
  returns: string,
  body: Fragment,
): { name: Fragment; requirement: Requirement } {
  const definition = `(${parameters}) RETURNS ${returns} LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $qbe$ BEGIN ${body.inline()} END $qbe$`
  const name = objectName(`text_${label}`, definition)
  return { name: sql.raw(name), requirement: { function: name, definition } }
}
