import type { RankRequest, SearchedText } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { assumedRare, firstRowsByIndex } from '../../planner/steering.ts'
import { inScope } from './word-source.ts'

const MINUS = /(?<![^\s(])[-–—−](\d+)/g
const MOST_SIGNS = 3
const ROWS_TO_READ = 100

/** The text with spaces in the place of these minus signs, so that its terms keep their places. */
export const withoutSigns = (typed: string, signs: readonly number[]): string =>
  typed.replace(MINUS, (whole, digits: string, at: number) =>
    signs.includes(at) ? ` ${digits}` : whole,
  )

/** `freezer -18` excludes nothing if a row with those words has the number with its minus. */
export async function findSigns(
  request: RankRequest,
  text: SearchedText,
  typed: string,
): Promise<number[]> {
  const found = Array.from(typed.matchAll(MINUS)).slice(0, MOST_SIGNS)
  const whole = sql`concat_ws(' ', ${sql.list(text.fields)}) COLLATE "C"`
  const areSigns = await Promise.all(
    found.map(async ({ 1: digits = '', index }) => {
      const matches = text.where(
        text.parse(withoutSigns(typed, [index])),
        request.context,
        assumedRare,
      )
      const rows = firstRowsByIndex(
        sql`SELECT ${whole} AS qbe_text ${inScope(request, matches)}`,
        ROWS_TO_READ,
      )
      const signed = `(^|[\\s("])[-–—−]${digits}([^0-9]|$)`
      return (
        (
          await request.query(
            sql`SELECT FROM ${rows} AS qbe_rows WHERE qbe_text ~ ${signed} LIMIT 1`,
          )
        ).length > 0
      )
    }),
  )
  return found.filter((_, at) => areSigns[at]).map(({ index }) => index)
}
