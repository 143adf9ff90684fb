import type { CountResult } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { exactPopulation, FOR_COUNT, largePopulation } from './population.ts'

export async function countMatches(call: Call): Promise<CountResult> {
  const where = call.where()
  const { count, accuracy } =
    (await exactPopulation(call, where)) ??
    (await call.withoutJit((inner) => largePopulation(inner, where, FOR_COUNT)))
  return { count, accuracy }
}
