import type { SearchedText, WordsTable } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import {
  hasCompounds,
  REVERSED,
  SAMPLE_SHARES,
  sampleLexeme,
  SHORTEST_COMPOUND,
  SOUND_RULES,
  SOUNDS,
} from '../../search/text/table-lexemes.ts'
import type { WordsObjects } from './objects.ts'

// A change here changes what is stored: raise FORMAT in core's words-table.ts with it.

/** Levels and endings can make a vector four times as large, and a tsvector holds 1 MB. */
const MOST_BYTES = sql`250000`

/** The words of the row that the statement has in hand. */
export function freshWords({ fields, vector }: WordsTable, { own, key }: WordsObjects): Fragment {
  const text = sql`concat(${sql.list(fields.map((field) => field.text))})`
  return sql`${own('lexemes')}(${vector.words}, ${text}, hash_record(ROW(${sql.list(key)})))`
}

/** Adds to a row's words their levels, and the lexemes that only a table of words has. */
export function lexemesFunction(
  words: WordsTable,
  { own }: WordsObjects,
  { emoji }: SearchedText['analysis'],
): Fragment {
  const samples = sql.escape(`{${SAMPLE_SHARES.map(sampleLexeme).join()}}`)
  const endings = hasCompounds(words.language)
    ? sql`
      more := more || ARRAY(
        SELECT ${sql.escape(REVERSED)} || reverse(word) FROM unnest(tsvector_to_array(ts_filter(words, '{a,b,c,d}'))) AS word
        WHERE length(word) BETWEEN ${sql.escape(SHORTEST_COMPOUND)} AND 60);`
    : sql``
  const sounds = SOUND_RULES.reduce(
    (text, [pattern, by]) =>
      sql`regexp_replace(${text}, ${sql.escape(pattern)}, ${sql.escape(by)}, 'g')`,
    sql`title`,
  )
  return sql`
  CREATE FUNCTION ${own('lexemes')}(words tsvector, whole text, hash int) RETURNS tsvector
  LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $function$
  DECLARE
    -- One for each zero that the key's hash ends in.
    more text[] := (${samples}::text[])[1:11 - length(rtrim((hash | 1024)::bit(11)::text, '0'))];
    pictures text COLLATE "C" := left(whole, 180000);
    title text COLLATE "C" := ' ' || array_to_string(tsvector_to_array(ts_filter(words, '{a}')), ' ');
  BEGIN
    IF octet_length(pictures) > length(pictures) AND pictures ~ ${sql.escape(emoji)} THEN
      more := more || ARRAY(SELECT DISTINCT (regexp_matches(pictures, ${sql.escape(emoji)}, 'g'))[1]);
    END IF;
    IF pg_column_size(words) < ${MOST_BYTES} THEN${endings}
      title := regexp_replace(title, ' (?![a-z]{4,30}(?: |$))[^ ]*', '', 'g');
      more := more || string_to_array(ltrim(replace(${sounds}, ' ', ${sql.escape(` ${SOUNDS}`)})), ' ');
      words := ${words.vector.levels}(words);
    END IF;
    RETURN words || array_to_tsvector(more);
  END $function$;`
}
