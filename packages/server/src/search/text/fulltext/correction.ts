import { cleanText, type Filter, type Notice, type Spelling } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { distance } from 'fastest-levenshtein'
import type { Call } from '../../call/call.ts'
import { slipsFrom } from '../interpret/edits.ts'

/** A word of 3 to 24 letters that is not excluded with a minus. */
const WORD = /(?<![\p{L}\p{N}]|(?:^|\s)-)\p{L}{3,24}(?![\p{L}\p{N}])/gu
const MAX_WORDS = 6
const ROWS_TO_READ = 20
/** A correction is a courtesy, and must not turn an empty page into a timeout. */
const SHARE_OF_TIMEOUT = 0.25

/** For a search that found nothing: other text that does. It reads only rows that the search could. */
export async function findCorrection(call: Call, startedAt: number): Promise<Notice[]> {
  const isCorrectable = ({ field, isRequired, isNegated, values }: Filter): boolean =>
    field.definition.spelling !== undefined && isRequired && !isNegated && values.length === 1
  const filter = call.plan.filters.find(isCorrectable)
  const spelling = filter?.field.definition.spelling?.(call.plan.context(filter.field))
  if (!filter || !spelling) return []

  const { field, name, values } = filter
  const { limits, table } = call.settings
  const others = call.where({ except: name })
  const hasTime = (): boolean => performance.now() - startedAt < limits.timeout * SHARE_OF_TIMEOUT
  // MATERIALIZED plans for all the rows, so it uses the index, but still reads only those asked for.
  const rowsWith = (condition: Fragment, columns: Fragment): Fragment =>
    sql`WITH qbe_rows AS MATERIALIZED (SELECT ${columns} FROM ${table} WHERE ${others} AND (${condition}))`
  const exists = async (condition: Fragment, unless = sql`FALSE`): Promise<boolean> => {
    const statement = sql`${rowsWith(condition, sql`1`)} SELECT ${unless} OR EXISTS (SELECT FROM qbe_rows) AS found`
    return (await call.one<{ found: boolean }>(statement)).found
  }
  const searchFor = (text: string): Fragment => {
    const spellings = field.refine(text)
    if (!Array.isArray(spellings)) return sql`FALSE`
    return field.definition.where(
      field.definition.multiple ? spellings : spellings[0],
      call.plan.context(field),
    )
  }

  async function nearestTo(
    word: string,
    { hasAny, hasStart, words }: Spelling,
  ): Promise<string | undefined> {
    const edits = slipsFrom(word)
    // Two slips are found among the words that begin the same way.
    const starts =
      word.length < 6
        ? []
        : new Set([word.slice(0, -3), word.slice(0, Math.ceil(word.length / 2)), word.slice(0, 3)])
    for (const condition of [hasAny([...edits.keys()]), ...Array.from(starts, hasStart)]) {
      if (!hasTime()) break
      const found = await call.query<{ word: string }>(
        sql`${rowsWith(condition, sql`${words} AS words`)} SELECT word FROM (SELECT words FROM qbe_rows LIMIT ${ROWS_TO_READ}) AS sample, unnest(words) AS word WHERE abs(length(word) - ${word.length}) <= 2 GROUP BY word ORDER BY count(*) DESC, word`,
      )
      const nearest =
        found.find((row) => edits.has(row.word)) ??
        found.find((row) => word.length >= 6 && distance(row.word, word) === 2)
      if (nearest) return nearest.word
    }
    return undefined
  }

  const typed = cleanText(String(values[0]?.given))
  const replacements = new Map<string, string>()
  for (const word of [...new Set(typed.toLowerCase().match(WORD))].slice(0, MAX_WORDS)) {
    if (!hasTime()) return []
    // The last word may be half typed, which only the helper's own condition allows for.
    const known = typed.toLowerCase().endsWith(word) ? searchFor(word) : spelling.hasAny([word])
    if (await exists(known, spelling.isIgnored(word))) continue
    const nearest = await nearestTo(word, spelling)
    if (nearest) replacements.set(word, nearest)
  }
  const correction = typed.replace(WORD, (word) => replacements.get(word.toLowerCase()) ?? word)
  if (correction === typed || !(await exists(searchFor(correction)))) return []
  return [
    { code: 'correction', message: `Did you mean "${correction}"?`, helper: name, correction },
  ]
}
