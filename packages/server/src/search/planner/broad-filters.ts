import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { recentEstimates } from './estimates.ts'
import { withoutIndex } from './steering.ts'

/** Reading and testing a row takes about as long as adding this many index entries to a bitmap. */
const ENTRIES_PER_ROW = 15
/** A smaller bitmap takes about a millisecond. */
const FEWEST_ENTRIES = 10_000
/** Past this many values, planning a search twice would cost more than it could save. */
const MOST_VALUES = 100

/** Only AND joins it to the search, and an index can find its rows. */
export const narrows = ({ kind, isRequired, isNegated }: Filter): boolean =>
  isRequired && !isNegated && kind !== 'missing'

/** Hidden from the planner, a join would run once for each row. */
export const isJoin = ({ field: { nested, definition } }: Filter): boolean =>
  Boolean(nested ?? definition.reference?.through)

/** The conditions but for `except`, with those of the `unindexed` helpers kept off their indexes. */
export function whereUnindexed(
  call: Call,
  unindexed: readonly string[],
  except: readonly string[] = [],
): Fragment {
  if (unindexed.length === 0) return call.where({ except })
  const tested = sql.all(unindexed.map((only) => call.plan.where({ only })))
  return sql`${call.where({ except: [...except, ...unindexed] })} AND ${withoutIndex(tested)}`
}

/**
 * The helpers whose filters are far broader than the rarest one. PostgreSQL takes the rows to be on
 * disk, and so builds a bitmap of half the table to avoid reading a few thousand of them.
 */
export async function broadFilters(call: Call, except: readonly string[] = []): Promise<string[]> {
  const filters = call.plan.filters.filter((one) => narrows(one) && !except.includes(one.name))
  const names = [...new Set(filters.map(({ name }) => name))]
  if (names.length < 2 || call.plan.filters.flatMap(({ values }) => values).length > MOST_VALUES)
    return []
  const estimates = await recentEstimates(
    call,
    names.map((only) => call.where({ only })),
  )
  const rarest = Math.min(...estimates.map(({ rows, lookUps }) => (lookUps ? rows : Infinity)))
  const broad = Math.max(rarest * ENTRIES_PER_ROW, FEWEST_ENTRIES)
  return names.filter(
    (name, at) =>
      (estimates[at]?.rows ?? 0) > broad &&
      !filters.some((one) => one.name === name && isJoin(one)),
  )
}
