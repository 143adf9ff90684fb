import type { CountResult, Facet, Field } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { fieldsWith, readField, type Input } from '../call/input.ts'
import { refuseInput } from '../call/refuse-input.ts'
import type { Settings } from '../settings.ts'
import { planPasses, readAlone, readTogether } from './passes.ts'
import { WITHOUT_JIT } from '../call/server-settings.ts'

export const DEFAULT_VALUES = 10

export function readFacetFields(settings: Settings, { names }: Input): Field[] {
  if (names === undefined || names === null) return fieldsWith(settings, 'facet')
  if (!Array.isArray(names))
    refuseInput(['names'], 'invalid_type', 'Expected a list of helper names.')
  return [...new Set(names.map((name, at) => readField(settings, 'facet', name, ['names', at])))]
}

export interface ScreenCounts {
  readonly count: CountResult
  readonly facets: Record<string, Facet>
}

export async function countFacets(
  call: Call,
  fields: readonly Field[],
  limit: number,
): Promise<Record<string, Facet>> {
  return (await countPasses(call, fields, limit, false)).facets
}

/** The count and the facets, from one reading of the matches. */
export async function countScreen(
  call: Call,
  fields: readonly Field[],
  limit: number,
): Promise<ScreenCounts> {
  return (await countPasses(call, fields, limit, true)) as ScreenCounts
}

async function countPasses(
  outer: Call,
  fields: readonly Field[],
  limit: number,
  needsCount: boolean,
): Promise<Partial<ScreenCounts> & Pick<ScreenCounts, 'facets'>> {
  const call = outer.withSettings(WITHOUT_JIT)
  const passes = planPasses(call, fields, limit)
  const together = await readTogether(call, passes)
  const facets = new Map<Field, Facet>()
  let count: CountResult | undefined
  for (const [at, { except, fields: counted, tallies }] of passes.entries()) {
    if (tallies.length === 0 && !needsCount) continue
    const counts = together?.[at] ?? (await readAlone(call, except, tallies))
    const { accuracy } = counts
    if (at === 0) count = { count: counts.count, accuracy }
    for (const [place, { read }] of tallies.entries()) {
      const values = await read(counts.summaries[place], counts)
      facets.set(counted[place] as Field, { values, accuracy })
    }
  }
  const named = fields.map((field) => [field.about.name, facets.get(field) as Facet] as const)
  return { count, facets: Object.fromEntries(named) }
}
