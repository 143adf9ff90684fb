import type { CountResult } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { tallyMatches } from './population.ts'
import { takeCount } from './shared-count.ts'
import { broadFilters, hiding } from './steer.ts'
import { survey } from './survey.ts'

export async function countMatches(call: Call): Promise<CountResult> {
  const found = await survey(call, hiding(call, await broadFilters(call)))
  const { count, accuracy } =
    (await takeCount(call, found)) ?? (await tallyMatches(call, found, []))
  return { count, accuracy }
}
