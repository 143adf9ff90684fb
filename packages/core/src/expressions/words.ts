import { sql, type Fragment } from '@qbe-kit/sql'
import type { Requirement } from '../helpers/definition.ts'

/**
 * The words of a value or a list of any type, in lower case and cut to 32 characters. No built-in
 * turns an enum or an array into text immutably, which an index needs.
 */
export const WORDS_FUNCTION: Requirement = {
  function: 'qbe_words',
  definition:
    '(anyelement) RETURNS tsvector LANGUAGE sql ' +
    'IMMUTABLE STRICT PARALLEL SAFE AS $$ SELECT array_to_tsvector(array_remove(string_to_array(' +
    `translate(lower(left(to_jsonb($1)::text, 200000)), '"[],', '    '), ' '` +
    `), '')::varchar(32)[]::text[]) $$`,
}

/**
 * What the index of suggestions is on, for a program that writes its own statements.
 *
 * @example
 * ```ts
 * import { wordsOf } from '@qbe-kit/core'
 * import { sql } from '@qbe-kit/sql'
 *
 * sql`SELECT name FROM people WHERE ${wordsOf(sql`name`)} @@ 'jer:*'`
 * ```
 */
export const wordsOf = (value: Fragment): Fragment => sql`qbe_words(${value})`
