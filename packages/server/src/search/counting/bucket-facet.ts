import type { Field } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { chooseEdges, type Scale } from './buckets.ts'
import { DATE_SCALE } from './date-buckets.ts'
import { sourceOf } from './groups.ts'
import { numberScale } from './number-buckets.ts'
import type { FacetTally } from './value-facet.ts'

/** How a field's values lie. */
interface Spread {
  readonly rows: number
  readonly percentiles: readonly string[] | null
  /** The values themselves as an array's text, unless they are too many to hand back. */
  readonly values: string | null
}

const PERCENTILES = sql.raw(
  `'{${Array.from({ length: 101 }, (_, at) => at / 100).join()}}'::float8[]`,
)
const MOST_VALUES = sql`100000`

/**
 * The edges depend on the values, and a day's on its zone, so they are chosen between two
 * statements. The first hands back the values, and the second need not find the matches again.
 */
export function bucketFacet(call: Call, field: Field): FacetTally {
  const { type } = field.about
  const isTime = /^(date|timestamp)/.test(type)
  const { value, each, keep } = sourceOf(call.plan, field, [])
  // Seconds since 1970 take a time with no zone as UTC, and through text a `real` 4.1 stays 4.1.
  // Criteria do the same, so a bucket's count is what choosing it finds.
  const asNumber = (item: Fragment): Fragment =>
    isTime ? sql`extract(epoch FROM ${item})` : sql`${item}::text::numeric`
  const isFinite = isTime
    ? sql`isfinite(qbe_item)`
    : type.endsWith('int')
      ? sql`qbe_item IS NOT NULL`
      : sql`abs(qbe_item::numeric) < 'Infinity'`
  const itemsOf = (rows: Fragment): Fragment => sql`(
    SELECT qbe_item FROM ${rows} AS qbe_read,
      LATERAL (SELECT ${each ? sql`DISTINCT ${each(sql`qbe_value`)}` : sql`qbe_value`} AS qbe_item) AS qbe_each
    WHERE ${isFinite} AND (${keep?.(sql`qbe_item`, sql`qbe_value`) ?? sql`TRUE`})
  ) AS qbe_items`

  return {
    value,
    summarize: (rows) => sql`
      SELECT json_build_object(
        'rows', qbe_count,
        'percentiles', (SELECT array_agg(${asNumber(sql`qbe_at`)}::text ORDER BY qbe_at) FROM unnest(qbe_spread) AS qbe_at),
        'values', CASE WHEN qbe_count <= ${MOST_VALUES} THEN (SELECT array_agg(${asNumber(sql`qbe_item`)})::text FROM ${itemsOf(rows)}) END
      )
      FROM (
        SELECT count(*) AS qbe_count, percentile_disc(${PERCENTILES}) WITHIN GROUP (ORDER BY qbe_item) AS qbe_spread
        FROM ${itemsOf(rows)}
      ) AS qbe_measured`,

    async read(summary, { select, weight }) {
      const { rows, percentiles, values } = summary as Spread
      if (!percentiles) return []
      const [scale, spread]: [Scale, bigint[]] = isTime
        ? [DATE_SCALE, percentiles.map((seconds) => BigInt(Math.floor(+seconds * 1000)))]
        : numberScale(percentiles, type)
      const edges = chooseEdges(scale, spread, rows)
      const bounds = edges.map((edge) => call.plan.resolve(field, scale.write(edge)))
      const edgeType = isTime ? (type === 'date' ? sql`date` : sql`timestamptz`) : sql`numeric`
      const numbers = values
        ? sql`SELECT unnest(${values}::numeric[])`
        : sql`SELECT ${asNumber(sql`qbe_item`)} FROM ${itemsOf(sql`(${select(sql`${value} AS qbe_value`)})`)}`
      const found = await call.query<{ place: number; count: number }>(sql`
        SELECT count(*)::float8 AS count, width_bucket(qbe_number, ARRAY(
          SELECT ${asNumber(sql`qbe_edge`)} FROM unnest(${bounds}::${edgeType}[]) AS qbe_edge
        )) AS place
        FROM (${numbers}) AS qbe_numbers (qbe_number)
        GROUP BY 2`)
      const counts = new Map(found.map(({ place, count }) => [place, Math.round(count * weight)]))
      const buckets = edges.slice(1).map((end, at) => ({
        value: scale.range(edges[at] ?? end, end),
        count: counts.get(at + 1) ?? 0,
      }))
      const isFilled = ({ count }: { count: number }): boolean => count > 0
      return buckets.slice(
        Math.max(buckets.findIndex(isFilled), 0),
        buckets.findLastIndex(isFilled) + 1,
      )
    },
  }
}
