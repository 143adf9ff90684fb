import { cleanText, type Field } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { groupTally, sourceOf } from './groups.ts'
import { referenceTally } from './reference-groups.ts'
import type { Tally } from './tally.ts'

/** How to find the values that complete some text. */
export interface Completion {
  readonly tally: Tally
  readonly overlaps?: boolean
  /** The row has such a value. */
  readonly hasOne: Fragment
  /** True at least of those rows, and served by an index if the plan's look-ups hold `mark`. */
  readonly indexed?: { readonly where: Fragment; readonly mark: string }
}

/** More keys than this are a common start, which a sample serves. */
const MOST_KEYS = 1000

const spellingsOf = (typed: string): string[] => [...new Set([cleanText(typed), typed])]

/** Some word of the text starts with what was typed, once both are rewritten. */
const completing =
  (typed: string, rewrite: (text: Fragment) => Fragment) =>
  (text: Fragment): Fragment =>
    sql.any(
      spellingsOf(typed).map(
        (start) => sql`strpos(' ' || ${rewrite(text)}, ' ' || ${rewrite(sql`${start}::text`)}) > 0`,
      ),
    )

export async function valueCompletion(
  call: Call,
  field: Field,
  typed: string,
  limit: number,
): Promise<Completion> {
  const { delimiter, fold = (text: Fragment) => text } = field.definition
  // A path completes one part at a time, under the parts already typed.
  const cut = delimiter ? typed.lastIndexOf(delimiter) : 0
  const source = sourceOf(call.plan, field, cut > 0 ? [typed.slice(0, cut)] : [])
  const spaced = (text: Fragment): Fragment => sql`replace(${fold(text)}, ${delimiter ?? ' '}, ' ')`
  const test = completing(typed, (text) => sql`lower(${spaced(text)})`)
  const completes = (value: Fragment): Fragment => test(sql`(to_jsonb(${value}) #>> '{}')`)
  const { value, each, words, overlaps } = source
  const completion = {
    tally: groupTally(source, { limit, test }),
    overlaps,
    hasOne: each
      ? sql`EXISTS (SELECT FROM (SELECT ${each(value)} AS qbe_one) AS qbe_each WHERE ${completes(sql`qbe_one`)})`
      : completes(value),
  }
  const hasWord = /[\p{L}\p{N}]/u.test(delimiter ? typed.replaceAll(delimiter, '') : typed)
  if (!words || !hasWord) return completion
  // Only a nondeterministic collation ignores a control character.
  const { isApplied, isLoose } = await call.one<{ isApplied: boolean; isLoose: boolean }>(sql`
    SELECT to_regprocedure('qbe_words(anyelement)') IS NOT NULL AS "isApplied",
      coalesce(chr(1), (SELECT (${value})::text FROM ${call.settings.table} LIMIT 0)) = '' AS "isLoose"`)
  // Rows are picked by their spelling, which misses equal values such as Zoë for Zoe, or 1.0 for 1.00.
  completion.overlaps ||= isLoose || field.about.type === 'numeric'
  if (!isApplied) return completion
  // Words hold no space, so the spaces in a tsvector's text are those between them.
  const starts = spellingsOf(typed).map(
    (start) =>
      sql`(replace(qbe_words(${spaced(sql`${start}::text`)})::text, ' ', ':* & ') || ':*')::tsquery`,
  )
  const where = sql`qbe_words(${words}) @@ (${sql` || `.join(starts)})`
  return { ...completion, indexed: { where, mark: 'qbe_words(' } }
}

/** A name's words also start after punctuation, and its accents need not be typed. */
const plainName = (text: Fragment): Fragment =>
  sql`lower(translate(regexp_replace(normalize(${text} COLLATE "default", NFD), E'[\\u0300-\\u036f]', '', 'g'), '-/(["’', E'     '''))`

/** Undefined if no name in scope completes the text. */
export async function referenceCompletion(
  call: Call,
  field: Field,
  typed: string,
  limit: number,
): Promise<Completion | undefined> {
  const { rows, reaches } = field.definition.reference as NonNullable<
    Field['definition']['reference']
  >
  const context = call.plan.context(field)
  const test = typed ? completing(typed, plainName) : undefined
  const tally = referenceTally(call, field, { limit, test })
  const named = sql`FROM (${rows(context)}) AS qbe_other WHERE ${test?.(sql`qbe_text::text`) ?? sql`TRUE`}`
  const found = await call.query<{ key: string }>(
    sql`SELECT qbe_key::text AS key ${named} AND qbe_key IS NOT NULL LIMIT ${MOST_KEYS + 1}`,
  )
  if (found.length === 0) return undefined
  if (found.length > MOST_KEYS)
    return { tally, hasOne: reaches((key) => sql`${key} IN (SELECT qbe_key ${named})`, context) }
  const keys = found.map(({ key }) => key)
  const where = reaches((key) => sql`${key} = ANY(${keys})`, context)
  return { tally, hasOne: where, indexed: { where, mark: '' } }
}
