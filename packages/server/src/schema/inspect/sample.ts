import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { canIndex, identifierOf, type Relation } from '../catalog.ts'

const SAMPLE_ROWS = 2000
const MAX_DEPTH = 3
const OPAQUE = String.raw`^((https?://|data:)\S+|[\da-f-]{24,}|(?=\D*\d)[a-z\d]{21,})$`

/** How many sampled values of a column, or of one JSON property, are of each kind. */
export interface Profile {
  /** Empty for the column itself. */
  readonly path: string[]
  /** Leaves out nulls, as the other counts do. */
  readonly total: number
  readonly objects: number
  readonly arrays: number
  readonly textArrays: number
  readonly booleans: number
  readonly numbers: number
  readonly ints: number
  readonly bigints: number
  readonly strings: number
  readonly dates: number
  readonly timestamps: number
  readonly uuids: number
  readonly paths: number
  /** Strings of more than one word. */
  readonly phrases: number
  /** Strings that look like a URL, a hash or a generated id. */
  readonly opaque: number
  readonly distinct: number
  /** On average, up to 1,000. */
  readonly length: number
  readonly longest: number
}

/** A subquery for some rows: from all over a large table, and else its first ones. */
export async function sampleOf(db: Queryable, relation: Relation): Promise<Fragment> {
  const { rows } = await db.one<{ rows: number }>(
    sql`SELECT reltuples::float8 AS rows FROM pg_class WHERE oid = ${relation.oid}`,
  )
  const isLarge = canIndex(relation) && rows > 2 * SAMPLE_ROWS
  const from = isLarge
    ? sql`TABLESAMPLE SYSTEM (${(100 * SAMPLE_ROWS) / rows}) REPEATABLE (0)`
    : sql``
  return sql`(SELECT * FROM ${identifierOf(relation)} ${from} LIMIT ${2 * SAMPLE_ROWS}) AS sample`
}

/** The column and its properties, the most common first. */
export function readProfiles(db: Queryable, sample: Fragment, column: string): Promise<Profile[]> {
  const count = (condition: Fragment): Fragment => sql`count(*) FILTER (WHERE ${condition})::int`
  const like = (kind: string, pattern: string): Fragment =>
    count(sql`kind = ${kind} AND text ~* ${pattern}`)
  return db.query<Profile>(sql`
    WITH RECURSIVE node (path, value) AS (
      SELECT ARRAY[]::text[], to_jsonb(sample.${sql.identifier(column)}) FROM ${sample}
      UNION ALL
      SELECT path || child.key, child.value
      FROM node, jsonb_each(CASE jsonb_typeof(node.value) WHEN 'object' THEN node.value END) AS child
      WHERE cardinality(path) < ${MAX_DEPTH}
    ), typed AS (
      SELECT path, value, kind,
        CASE WHEN kind IN ('string', 'number', 'boolean') THEN left(value #>> '{}', 1000) END AS text
      FROM node, jsonb_typeof(value) AS kind WHERE kind <> 'null'
    )
    SELECT path, count(*)::int AS total,
      ${count(sql`kind = 'object'`)} AS objects,
      ${count(sql`kind = 'array'`)} AS arrays,
      ${count(sql`kind = 'array' AND jsonb_typeof(value -> 0) = 'string'`)} AS "textArrays",
      ${count(sql`kind = 'boolean'`)} AS booleans,
      ${count(sql`kind = 'number'`)} AS numbers,
      ${like('number', String.raw`^-?\d{1,9}$`)} AS ints,
      ${like('number', String.raw`^-?\d{1,18}$`)} AS bigints,
      ${count(sql`kind = 'string'`)} AS strings,
      ${like('string', String.raw`^\d{4}-\d\d-\d\d$`)} AS dates,
      ${like('string', String.raw`^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.Z+-]*$`)} AS timestamps,
      ${like('string', String.raw`^[\da-f]{8}(-[\da-f]{4}){4}[\da-f]{8}$`)} AS uuids,
      ${like('string', '^/')} AS paths,
      ${like('string', String.raw`\S\s+\S`)} AS phrases,
      ${like('string', OPAQUE)} AS opaque,
      coalesce(avg(length(text)), 0)::float8 AS length,
      count(DISTINCT text)::int AS "distinct", coalesce(max(length(text)), 0) AS longest
    FROM typed GROUP BY path ORDER BY total DESC, path COLLATE "C"`)
}
