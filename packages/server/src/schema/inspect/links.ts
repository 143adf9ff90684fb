import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Relation } from '../catalog.ts'
import type { Column } from './columns.ts'
import { namesOf } from './keys.ts'
import { inWords, plural, singular, stemOf } from './words.ts'

type QualifiedName = [schema: string, name: string]

export interface ForeignKey {
  readonly from: QualifiedName
  readonly to: QualifiedName
  readonly columns: string[]
  readonly referenced: string[]
}

const ROLE = /^(author|owner|creator|assignee|created by)$/

const readable = (table: string): Fragment =>
  sql.raw(
    `has_table_privilege(${table}.oid, 'SELECT') AND has_schema_privilege(${table}.relnamespace, 'USAGE')`,
  )
const nameOf = (table: string): Fragment =>
  sql.raw(
    `ARRAY[(SELECT nspname FROM pg_namespace WHERE oid = ${table}.relnamespace), ${table}.relname]::text[]`,
  )

/** Between tables that this role may read. A partition's copy of its parent's key is left out. */
function readForeignKeys(db: Queryable, condition: Fragment): Promise<ForeignKey[]> {
  return db.query<ForeignKey>(sql`
    SELECT ${nameOf('own')} AS "from", ${nameOf('other')} AS "to",
      ${namesOf(sql`conrelid`, sql`conkey`)} AS columns,
      ${namesOf(sql`confrelid`, sql`confkey`)} AS referenced
    FROM pg_constraint
    JOIN pg_class own ON own.oid = conrelid JOIN pg_class other ON other.oid = confrelid
    WHERE contype = 'f' AND ${condition} AND ${readable('own')} AND ${readable('other')}
    ORDER BY own.relname, conkey, conname`)
}

export const keysInto = (db: Queryable, { oid }: Relation): Promise<ForeignKey[]> =>
  readForeignKeys(db, sql`confrelid = ${oid} AND conparentid = 0`)

/** The declared keys, and those that a name such as `genre_id` implies, as in a view. */
export async function keysFrom(
  db: Queryable,
  relation: Relation,
  columns: readonly Column[],
): Promise<ForeignKey[]> {
  const declared = await readForeignKeys(
    db,
    sql`conrelid = ${relation.oid} AND (conparentid = 0 OR NOT other.relispartition)`,
  )
  const keys = [...declared]
  for (const column of columns) {
    const stem = stemOf(column.name)
    if (!stem || column.isArray || declared.some((key) => key.columns.includes(column.name)))
      continue
    const [one, many] = [singular, plural].map((form) => form(inWords(stem)).replaceAll(' ', ''))
    const names = ROLE.test(inWords(stem)) ? [one, many, 'user', 'users'] : [one, many]
    const [implied] = await db.query<Pick<ForeignKey, 'to' | 'referenced'>>(sql`
      SELECT ${nameOf('other')} AS "to", ARRAY[attname::text] AS referenced
      FROM pg_class other
      JOIN pg_index ON indrelid = other.oid AND indisprimary AND indnkeyatts = 1
      JOIN pg_attribute ON (attrelid, attnum) = (other.oid, indkey[0])
      JOIN pg_type type ON type.oid = atttypid
      WHERE relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = ${relation.oid})
        AND other.oid <> ${relation.oid} AND ${readable('other')}
        AND replace(lower(relname), '_', '') = ANY(${names})
        AND typcategory = (SELECT typcategory FROM pg_type WHERE oid = to_regtype(${column.typeSql}))
      ORDER BY array_position(${names}::text[], replace(lower(relname), '_', ''))`)
    if (implied) {
      keys.push({ ...implied, from: [relation.schema, relation.name], columns: [column.name] })
    }
  }
  return keys
}

/** Whether a unique index allows each pair only once. */
export async function isUniquePair(
  db: Queryable,
  { oid }: Relation,
  pair: readonly string[],
): Promise<boolean> {
  const names = namesOf(sql`indrelid`, sql`(indkey::int2[])[0:indnkeyatts - 1]`)
  const indexes = await db.query(sql`
    SELECT FROM pg_index WHERE indrelid = ${oid} AND indisunique
      AND ${names} <@ ${pair}::text[] AND indnkeyatts = 2`)
  return indexes.length > 0
}
