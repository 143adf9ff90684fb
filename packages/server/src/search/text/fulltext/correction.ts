import { cleanText, type Filter, type Notice, type RankRequest, type Spelling } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { distance } from 'fastest-levenshtein'
import { slipsFrom } from '../interpret/edits.ts'
import { firstRowsByIndex } from '../../planner/steering.ts'

/** A word of 3 to 24 letters that is not excluded with a minus. */
const WORD = /(?<![\p{L}\p{N}]|(?:^|\s)-)\p{L}{3,24}(?![\p{L}\p{N}])/gu
const MAX_WORDS = 6
const ROWS_TO_READ = 20
/** A correction is a courtesy, and must not turn an empty page into a timeout. */
const SHARE_OF_TIMEOUT = 0.25

/** For a search that found nothing: other text that does. It reads only rows that the search could. */
export async function findCorrection(request: RankRequest, startedAt: number): Promise<Notice[]> {
  const { field, name, filters, context, table, others, query, timeout } = request
  const isCorrectable = ({ isRequired, isNegated, values }: Filter): boolean =>
    isRequired && !isNegated && values.length === 1
  const { values } = filters.find(isCorrectable) ?? {}
  const spelling = field.definition.spelling?.(context)
  if (!values || !spelling) return []
  const hasTime = (): boolean => performance.now() - startedAt < timeout * SHARE_OF_TIMEOUT
  const rowsWith = (condition: Fragment, columns: Fragment, limit: number): Fragment =>
    firstRowsByIndex(sql`SELECT ${columns} FROM ${table} WHERE ${others} AND (${condition})`, limit)
  const exists = async (condition: Fragment, unless = sql`FALSE`): Promise<boolean> => {
    const [row] = await query<{ found: boolean }>(
      sql`SELECT ${unless} OR EXISTS ${rowsWith(condition, sql`1`, 1)} AS found`,
    )
    return row?.found === true
  }
  const searchFor = (text: string): Fragment => {
    const spellings = field.refine(text)
    if (!Array.isArray(spellings)) return sql`FALSE`
    return field.definition.where(field.definition.multiple ? spellings : spellings[0], context)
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
      const found = await query<{ word: string }>(
        sql`SELECT word FROM ${rowsWith(condition, sql`${words} AS words`, ROWS_TO_READ)} AS sample, unnest(words) AS word WHERE abs(length(word) - ${word.length}) <= 2 GROUP BY word ORDER BY count(*) DESC, word`,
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
