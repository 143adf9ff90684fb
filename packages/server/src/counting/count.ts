import type { CountResult } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { exactPopulation, largePopulation } from './population.ts'

const SAMPLED_ROWS = 2000

export async function countMatches(call: Call): Promise<CountResult> {
  const where = call.where()
  const { count, accuracy } =
    (await exactPopulation(call, where)) ??
    (await call.withoutJit((inner) => largePopulation(inner, where, SAMPLED_ROWS)))
  return { count, accuracy }
}
