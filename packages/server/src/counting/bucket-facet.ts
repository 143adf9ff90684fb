import type { Field } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { dateBuckets } from './date-buckets.ts'
import { numberBuckets } from './number-buckets.ts'
import type { Population } from './population.ts'
import { valuesOf, withRows } from './tally.ts'
import { sourceOf, type FacetTally } from './value-facet.ts'

const isTime = ({ about }: Field): boolean => /^(date|timestamp)/.test(about.type)

/** Finds each field's extremes, then plans round ranges between them. */
export async function bucketFacets(
  call: Call,
  population: Population,
  fields: readonly Field[],
): Promise<Map<Field, FacetTally>> {
  if (fields.length === 0) return new Map()
  const sources = fields.map((field) => sourceOf(call.plan, field, []))
  const extremes = sources.map((source, at) => {
    const field = fields[at] as Field
    const ends = [sql`min(qbe_value)`, sql`max(qbe_value)`].map((end) =>
      isTime(field)
        ? sql`(extract(epoch FROM ${end}) * 1000)::text`
        : sql`${end}::text::numeric::text`,
    )
    const canBeEndless = !/int$/.test(field.about.type)
    const finite = canBeEndless
      ? sql`WHERE ${isTime(field) ? sql`isfinite(qbe_value)` : sql`abs(qbe_value::numeric) < 'Infinity'`}`
      : sql``
    return sql`(SELECT ARRAY[${sql.list(ends)}] FROM ${valuesOf(source, at)} ${finite}) AS ${sql.raw(`ends_${at}`)}`
  })
  const found = await call.one<Record<string, (string | null)[]>>(
    sql`${withRows(population, sources)} SELECT ${sql.list(extremes)}`,
  )

  return new Map(
    fields.map((field, at) => {
      const [low, high] = (found[`ends_${at}`] ?? []).map((end) => end ?? '0') as [string, string]
      const { type } = field.about
      const { edges, ranges } = isTime(field)
        ? dateBuckets(+low, +high)
        : numberBuckets(low, high, type)
      // Compared as criteria are, so a bucket's count is what choosing it finds.
      const compared = sql.typeName(isTime(field) || type === 'float' ? type : 'numeric')
      const bounds = edges.map((edge) => call.plan.resolve(field, edge))
      const tally: FacetTally = {
        source: sourceOf(call.plan, field, []),
        group: (value) => sql`width_bucket(${value}::${compared}, ${bounds}::${compared}[])`,
        limit: edges.length + 1,
        read(groups) {
          const counts = new Map(groups.map(({ value, count }) => [+value, count]))
          const values = ranges.map((value, place) => ({
            value,
            count: counts.get(place + 1) ?? 0,
          }))
          const isFilled = ({ count }: { count: number }): boolean => count > 0
          return values.slice(
            Math.max(values.findIndex(isFilled), 0),
            values.findLastIndex(isFilled) + 1,
          )
        },
      }
      return [field, tally]
    }),
  )
}
