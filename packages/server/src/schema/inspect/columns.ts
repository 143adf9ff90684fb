import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type { Relation } from '../catalog.ts'

/** A column, with any domain replaced by the type under it. */
export interface Column {
  readonly name: string
  /** In quotes, if it needs them. */
  readonly nameSql: string
  readonly notNull: boolean
  /** As the table declares it. */
  readonly declared: string
  readonly isDomain: boolean
  /** The type's name in the catalog, such as `int4`. For an array, that of its items. */
  readonly type: string
  /** The same type as SQL. */
  readonly typeSql: string
  readonly isArray: boolean
  /** An enum's labels, in order. */
  readonly labels: string[] | null
  /** Whether a CHECK constraint lists its values. */
  readonly isListed: boolean
}

export function inspectColumns(db: Queryable, { oid }: Relation): Promise<Column[]> {
  return db.query<Column>(sql`
    WITH RECURSIVE unwrapped (attnum, type, is_array, depth) AS (
      SELECT attnum, atttypid, false, 0 FROM pg_attribute
      WHERE attrelid = ${oid} AND attnum > 0 AND NOT attisdropped
      UNION ALL
      SELECT attnum, CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END,
        is_array OR t.typtype <> 'd', depth + 1
      FROM unwrapped JOIN pg_type t ON t.oid = type
      WHERE t.typtype = 'd' OR t.typcategory = 'A' AND t.typelem <> 0
    )
    SELECT DISTINCT ON (a.attnum) a.attname AS name, quote_ident(a.attname) AS "nameSql",
      a.attnotnull AS "notNull",
      format_type(a.atttypid, a.atttypmod) AS declared, depth > is_array::int AS "isDomain",
      t.typname AS type, format_type(t.oid, NULL) AS "typeSql", is_array AS "isArray",
      (SELECT array_agg(enumlabel::text ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid) AS labels,
      EXISTS (
        SELECT FROM pg_constraint k WHERE conrelid = a.attrelid AND conkey = ARRAY[a.attnum]
          AND contype = 'c' AND pg_get_constraintdef(k.oid) ~ '= ANY [(]+ARRAY'
      ) AS "isListed"
    FROM unwrapped u
    JOIN pg_type t ON t.oid = u.type
    JOIN pg_attribute a ON a.attrelid = ${oid} AND a.attnum = u.attnum
    WHERE a.attname !~ '^qbe_'
    ORDER BY a.attnum, depth DESC`)
}

export const isText = ({ type }: Column): boolean =>
  /^(text|varchar|bpchar|citext|name)$/.test(type)

export const isJson = ({ type, isArray }: Column): boolean => /^jsonb?$/.test(type) && !isArray
