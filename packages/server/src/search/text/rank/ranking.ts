import type { Notice, OrderTerm } from '@qbe-kit/core'
import type { Call } from '../../call/call.ts'
import type { Cursor } from '../../find/cursor.ts'
import { keyOrderOf } from '../../find/key-order.ts'
import { segments, type Segment } from '../../find/keyset.ts'
import { nameDivision } from '../../find/name-order.ts'
import { effectiveOrder, sortColumns } from '../../find/order.ts'
import { pinOf, type Pin } from '../pin.ts'
import { findLastRanked, rankCapNotice, rankDivision } from './cap.ts'
import { chooseTiers } from './choose-tiers.ts'
import { tieredReading, tierSegments } from './tiers.ts'

/** How a page is read, and what its cursors must carry to keep that order. */
export interface Ranking {
  readonly segments: readonly Segment[]
  readonly pinned: Pick<Cursor, 'lastRanked' | 'pins'>
  readonly notices: readonly Notice[]
}

/** In tiers where the index allows, or else up to the cap on ranking, or else plainly. */
export async function planRanking(call: Call, cursor: Cursor | undefined): Promise<Ranking> {
  // The call's plan has the scopes and the scores, which the checked input's lacks.
  const order = effectiveOrder(call.settings, call.plan)
  const { pins, inTiers } =
    call.readings.length > 0 ? await planTiers(call, order, cursor) : NO_TEXT
  if (inTiers) return { segments: inTiers, pinned: { pins }, notices: [] }

  const first = order[0]
  if (!first && !cursor)
    return { segments: keyOrderOf(call.settings).fromStart, pinned: { pins }, notices: [] }
  const mayCap = call.settings.limits.ranked < Infinity && first?.field.definition.ranked === true
  const lastRanked = mayCap ? (cursor ? cursor.lastRanked : await findLastRanked(call)) : undefined
  const division = lastRanked ? rankDivision(call, lastRanked) : nameDivision(call, first)
  return {
    segments: segments(sortColumns(call.settings, order), cursor, division),
    pinned: { lastRanked, pins },
    notices: lastRanked && first ? [rankCapNotice(call, first.field.about.name)] : [],
  }
}

interface Tiered {
  readonly pins: readonly Pin[]
  readonly inTiers?: readonly Segment[]
}

const NO_TEXT: Tiered = { pins: [] }

/** The first page chooses the tiers, and later ones find them in their cursor. */
async function planTiers(
  call: Call,
  order: readonly OrderTerm[],
  cursor: Cursor | undefined,
): Promise<Tiered> {
  const tiered = tieredReading(call, order)
  const pin = cursor?.pins?.find(({ name }) => name === tiered?.field.about.name)
  const tiers =
    tiered && !cursor
      ? await chooseTiers(call, tiered)
      : { least: pin?.tiers ?? [], lastKey: pin?.lastKey }
  const pins = call.readings.flatMap((reading) => pinOf(reading, tiers.least, tiers.lastKey))
  if (!tiered || tiers.least.length === 0) return { pins }
  return { pins, inTiers: tierSegments(call, tiered, order, tiers, cursor) }
}
