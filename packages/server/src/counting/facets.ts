import type { Facet, Field } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { fieldsWith, readField, type Input } from '../call/input.ts'
import { refuseInput } from '../call/refuse-input.ts'
import type { Settings } from '../settings.ts'
import { bucketFacets } from './bucket-facet.ts'
import { exactPopulation, FOR_VALUES, largePopulation } from './population.ts'
import { countTallies } from './tally.ts'
import { valueFacet } from './value-facet.ts'

export const DEFAULT_VALUES = 10

export function readFacetFields(settings: Settings, { names }: Input): Field[] {
  if (names === undefined || names === null) return fieldsWith(settings, 'facet')
  if (!Array.isArray(names))
    refuseInput(['names'], 'invalid_type', 'Expected a list of helper names.')
  return [...new Set(names.map((name, at) => readField(settings, 'facet', name, ['names', at])))]
}

export async function countFacets(
  outer: Call,
  fields: readonly Field[],
  limit: number,
): Promise<Record<string, Facet>> {
  // Facets that have no criterion of their own count the same rows, and share one pass.
  const hasOwn = (field: Field): boolean =>
    outer.plan.filters.some(({ name, isRequired }) => name === field.about.name && isRequired)
  const passes = [
    fields.filter((field) => !hasOwn(field)),
    ...fields.filter(hasOwn).map((field) => [field]),
  ]

  return outer.withoutJit(async (call) => {
    const facets = new Map<Field, Facet>()
    for (const pass of passes.filter(({ length }) => length > 0)) {
      const where = call.where({ except: pass[0]?.about.name })
      const population =
        (await exactPopulation(call, where)) ?? (await largePopulation(call, where, FOR_VALUES))
      const buckets = await bucketFacets(
        call,
        population,
        pass.filter(({ about }) => about.facet === 'buckets'),
      )
      const tallies = pass.map((field) => ({
        field,
        ...(buckets.get(field) ?? valueFacet(call.plan, field, limit)),
      }))
      const groups = await countTallies(call, population, tallies)
      tallies.forEach(({ field, read }, at) =>
        facets.set(field, { values: read(groups[at] ?? []), accuracy: population.accuracy }),
      )
    }
    return Object.fromEntries(fields.map((field) => [field.about.name, facets.get(field) as Facet]))
  })
}
