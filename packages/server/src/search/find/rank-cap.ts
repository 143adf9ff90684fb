import type { Notice } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { Division } from './keyset.ts'

/** The key of the last match that gets ranked, if there are more matches than that. */
export async function findLastRanked(call: Call): Promise<string[] | undefined> {
  const { table, key, limits } = call.settings
  const texts = sql.list(key.map((column) => sql`${column}::text`))
  const [last, next] = await call.query<{ qbe_key: string[] }>(
    sql`SELECT ARRAY[${texts}] AS qbe_key FROM ${table} WHERE ${call.where()} ORDER BY ${sql.list(key)} OFFSET ${limits.ranked - 1} LIMIT 2`,
  )
  return next && last?.qbe_key
}

/** Matches beyond the cap have no rank, so they follow the ranked ones as missing values do. */
export function rankDivision({ settings }: Call, lastRanked: readonly string[]): Division {
  const key = sql.list(settings.key)
  return {
    present: sql`(${key}) <= (${sql.list(lastRanked)})`,
    absent: sql`(${key}) > (${sql.list(lastRanked)})`,
    absentValue: sql`NULL::real`,
  }
}

export function rankCapNotice({ settings }: Call, helper: string): Notice {
  const message = `Only ${settings.limits.ranked} of the matches are ranked; the others follow them. Narrow the search to rank them all.`
  return { code: 'rank_capped', message, helper }
}
