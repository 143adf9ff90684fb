import type { RankRequest, Tier } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { assumedRare, withoutIndex } from '../../planner/steering.ts'
import type { Interpretation } from '../interpretation.ts'
import { tsquery } from '../tsquery.ts'
import { ImpactThresholds } from './impact-thresholds.ts'

// Where many rows match, the order is by tier and then by score. The first tier is the few rows whose
// levels promise the most, so a page scores those alone. docs/how-ranking-works.md has an example.

export interface TierChoice {
  /** The least impact of each tier that is read before the rest. */
  readonly thresholds: readonly number[]
  /** Where too many rows are at the same levels: the key at which the second tier ends. */
  readonly lastKey?: string
  /** The rows of one tier, where choosing it has just read them. */
  readonly known?: { readonly tier: number; readonly keys: readonly string[] }
}

/** The text's own condition, as a test that no index serves, and the scope with the other criteria. */
export interface Conditions {
  readonly own: Fragment
  readonly others: Fragment
}

/** The other criteria get their own indexes when they leave no more rows than this. */
const NARROW = 20_000

/** A boost can lift any row, and no level knows of it. */
export const hasTiers = ({ path, text, weighted = [] }: Interpretation): boolean =>
  path !== undefined && text.hasLevels && !text.boost && weighted.length > 0

/** The search's conditions stay off their indexes, whose bitmaps would be far larger than the tier. */
export function withinTier(
  { estimates }: Interpretation,
  { own, others }: Conditions,
  tier: Fragment,
): Fragment {
  const isNarrow = (estimates?.filtered ?? Infinity) <= NARROW
  return sql.all(tier, isNarrow ? others : withoutIndex(others), own)
}

export function writeTiers(
  { context, key: [key] }: RankRequest,
  interpretation: Interpretation,
  conditions: Conditions,
  { thresholds, lastKey, known }: TierChoice,
): Tier[] {
  if (thresholds.length === 0) return []
  const impacts = new ImpactThresholds(interpretation, interpretation.weighted ?? [])
  return thresholds.map((least, tier) => {
    const query = tsquery(impacts.reaching(least))
    const holds = (reaches: Fragment): Fragment => {
      return tier === 1 && lastKey !== undefined
        ? sql`${reaches} AND ${key} <= ${lastKey}`
        : reaches
    }
    const matches =
      tier === known?.tier
        ? sql`${key} = ANY(${known.keys}) AND ${withoutIndex(conditions.others)} AND ${conditions.own}`
        : withinTier(
            interpretation,
            conditions,
            holds(interpretation.text.has(assumedRare(query), context)),
          )
    return { holds: holds(sql`${context.expression} @@ ${query}`), matches }
  })
}
