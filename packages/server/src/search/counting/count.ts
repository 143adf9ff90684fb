import type { CountResult } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { tallyMatches } from './matches.ts'
import { broadFilters, whereUnindexed } from '../planner/broad-filters.ts'
import { estimateMatches } from './cost.ts'

export async function countMatches(call: Call): Promise<CountResult> {
  const found = await estimateMatches(call, whereUnindexed(call, await broadFilters(call)))
  const { count, accuracy } = await tallyMatches(call, found, [])
  return { count, accuracy }
}
