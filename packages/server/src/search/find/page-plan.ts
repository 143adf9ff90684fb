import type { Notice, OrderTerm, Tier } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { Cursor } from './cursor.ts'
import { segments, type Segment } from './keyset.ts'
import { nameDivision } from './name-order.ts'
import { effectiveOrder, sortColumns, type SortColumn } from './order.ts'
import { findLastRanked, rankCapNotice, rankDivision } from './rank-cap.ts'

/** How a page is read. */
export interface PagePlan {
  readonly segments: readonly Segment[]
  /** Where the cap on ranking fell, for the cursors. */
  readonly lastRanked?: readonly string[]
  readonly notices: readonly Notice[]
}

/** In tiers where a ranker has them, or else up to the cap on ranking, or else plainly. */
export async function planPage(call: Call, cursor: Cursor | undefined): Promise<PagePlan> {
  // The call's plan has the scopes and the scores, which the checked input's lacks.
  const order = effectiveOrder(call.settings, call.plan)
  const columns = sortColumns(call.settings, order)
  const tiers = await tiersOf(call, order)
  if (tiers.length > 0) return { segments: tierSegments(tiers, columns, cursor), notices: [] }

  const [first] = order
  const mayCap = call.settings.limits.ranked < Infinity && first?.field.definition.ranked === true
  const lastRanked = mayCap ? (cursor ? cursor.lastRanked : await findLastRanked(call)) : undefined
  const division = lastRanked ? rankDivision(call, lastRanked) : nameDivision(call, first)
  return {
    segments: segments(columns, cursor, division),
    lastRanked,
    notices: lastRanked && first ? [rankCapNotice(call, first.field.about.name)] : [],
  }
}

async function tiersOf(
  call: Call,
  [first, ...others]: readonly OrderTerm[],
): Promise<readonly Tier[]> {
  if (!first?.descending || others.length > 0) return []
  const { name } = first.field.about
  const ranking = call.rankings.find(({ field, tiers }) => field === first.field && tiers)
  const conditions = { own: call.plan.where({ only: name }), others: call.where({ except: name }) }
  return (await ranking?.tiers?.(conditions)) ?? []
}

/** The tiers from the cursor's on, and then the matches that are in none. */
function tierSegments(
  tiers: readonly Tier[],
  columns: readonly SortColumn[],
  cursor: Cursor | undefined,
): Segment[] {
  const from = cursor?.tier ?? 0
  const numbers = Array.from({ length: tiers.length + 1 }, (_, tier) => tier)
  const ahead = cursor?.side.startsWith('<')
    ? numbers.slice(0, from + 1).reverse()
    : numbers.slice(from)
  return ahead.flatMap((tier) => {
    const own = tiers[tier]
    const isLater = tiers.slice(0, tier).map(({ holds }) => sql`(${holds}) IS NOT TRUE`)
    const isOwn = own && !own.matches ? [own.holds] : []
    return segments(columns, cursor).map((segment) => ({
      ...segment,
      conditions: [...isOwn, ...isLater, ...(tier === from ? segment.conditions : [])],
      matches: own?.matches,
      tier,
    }))
  })
}
