import type { FacetSource, Field, Plan } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Tally } from './tally.ts'
import { plannedAlone } from '../planner/steering.ts'

/** The rows that have one value. `value` is JSON text, so that no digit is lost on the way. */
export interface Group {
  readonly value: string
  readonly count: number
  readonly label?: string | null
  /** It is returned whatever its count. */
  readonly isChosen: boolean
}

/** Which groups are wanted. */
export interface Wanted {
  /** The most frequent so many. */
  readonly limit: number
  /** JSON texts of the values to return whatever their count. */
  readonly chosen?: readonly string[]
  /** Of the values, or of their labels if they have them. */
  readonly test?: (text: Fragment) => Fragment
}

export function sourceOf(plan: Plan, field: Field, chosen: unknown[]): FacetSource {
  const context = plan.context(field)
  return field.definition.facetSource?.(chosen, context) ?? { value: context.expression }
}

/** Each distinct `qbe_value` with its `qbe_count`. Later tests run on these, not on each row. */
export const counted = (rows: Fragment): Fragment =>
  plannedAlone(sql`SELECT qbe_value, count(*) AS qbe_count FROM ${rows} AS qbe_read GROUP BY 1`)

/** The wanted ones of some groups with `qbe_value`, `qbe_count`, `qbe_label` and `qbe_chosen`, as JSON. */
export function topOf(groups: Fragment, limit: number): Fragment {
  return sql`SELECT coalesce(json_agg(json_build_object(
      'value', to_jsonb(qbe_value)::text, 'count', qbe_count, 'label', qbe_label, 'isChosen', qbe_chosen
    ) ORDER BY qbe_place), '[]')
    FROM (
      SELECT *, row_number() OVER (ORDER BY qbe_count DESC, qbe_label, qbe_value) AS qbe_place
      FROM ${groups} AS qbe_groups
    ) AS qbe_ranked
    WHERE qbe_place <= ${limit} OR qbe_chosen`
}

/** A row counts once for each of its items. */
function itemsOf({ each, keep, words }: FacetSource, rows: Fragment, isSample: boolean): Fragment {
  // As a WHERE, the planner would expect next to no items, and sort them instead of hashing.
  const kept = keep
    ? sql`CASE WHEN ${keep(sql`qbe_item`, sql`qbe_value`)} THEN qbe_item END`
    : sql`qbe_item`
  const items = each ? sql`DISTINCT ${each(sql`qbe_value`)}` : sql`qbe_value`
  // Lists repeat among many rows, so each is taken apart once. A sample has too few to be sure of a
  // gain, and a user's own list may be of a type with no equality.
  const lists =
    words && !(each && isSample)
      ? counted(rows)
      : sql`(SELECT qbe_value, 1 AS qbe_count FROM ${rows} AS qbe_read)`
  return plannedAlone(sql`
    SELECT ${kept} AS qbe_value, sum(qbe_count) AS qbe_count
    FROM ${lists} AS qbe_lists, LATERAL (SELECT ${items} AS qbe_item) AS qbe_items
    GROUP BY 1`)
}

/** Counts the rows by value. */
export function groupTally(source: FacetSource, { limit, chosen = [], test }: Wanted): Tally {
  const { each, keep, fold } = source
  const isChosen =
    chosen.length > 0 ? sql`to_jsonb(qbe_value) = ANY(${chosen}::jsonb[])` : sql`FALSE`
  const passes = test?.(sql`(to_jsonb(qbe_value) #>> '{}')`) ?? sql`TRUE`
  return {
    value: source.value,
    summarize(rows, isSample) {
      const values = sql`(
        SELECT qbe_value, qbe_count, NULL::text AS qbe_label, ${isChosen} AS qbe_chosen
        FROM ${each || keep ? itemsOf(source, rows, isSample) : counted(rows)} AS qbe_values
        WHERE qbe_value IS NOT NULL AND (${passes})
      )`
      return topOf(fold ? folded(values, fold(sql`qbe_value`)) : values, limit)
    },
  }
}

/** Spellings that a criterion does not tell apart are one group, under the chosen or the commonest. */
function folded(values: Fragment, key: Fragment): Fragment {
  return sql`(
    SELECT (array_agg(qbe_value ORDER BY qbe_chosen DESC, qbe_count DESC, qbe_value))[1] AS qbe_value,
      sum(qbe_count) AS qbe_count, NULL::text AS qbe_label, bool_or(qbe_chosen) AS qbe_chosen
    FROM ${values} AS qbe_spellings
    GROUP BY ${key}
  )`
}
