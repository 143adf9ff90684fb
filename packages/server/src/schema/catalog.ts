import { QbeError, type TableName } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { ExplainRow } from '../search/planner/explain.ts'

export interface Relation {
  readonly oid: number
  readonly schema: string
  readonly name: string
  readonly kind: 'table' | 'partitioned table' | 'materialized view' | 'view' | 'foreign table'
  /** Whether its name alone finds it. */
  readonly visible: boolean
}

/** An index or a column as the database has it. */
export interface Existing {
  readonly name: string
  /** Equal for two objects with the same definition, whatever they are called. */
  readonly signature: string
  readonly comment: string | null
}

export interface ExistingIndex extends Existing {
  readonly oid: number
  readonly valid: boolean
  /** Not part of the signature: a unique index serves wherever a plain one would. */
  readonly isUnique: boolean
  /** Whether it is one partition's share of a parent's index. */
  readonly attached: boolean
}

/** The longest that a statement may wait for a lock, while the app's own queue up behind it. */
export const LOCK_WAIT = '500ms'

const RELATIONS = sql`
  SELECT c.oid, n.nspname AS schema, c.relname AS name, pg_table_is_visible(c.oid) AS visible,
    CASE c.relkind WHEN 'r' THEN 'table' WHEN 'p' THEN 'partitioned table' WHEN 'v' THEN 'view'
      WHEN 'm' THEN 'materialized view' ELSE 'foreign table' END AS kind
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f')`

export const identifierOf = ({ schema, name }: Pick<Relation, 'schema' | 'name'>): Fragment =>
  sql.identifier(schema, name)

export const quoteTable = (table: TableName): string => sql.identifier(...[table].flat()).inline()

/** The name for messages. */
export const titleOf = ({ schema, name, visible }: Relation): string =>
  quoteTable(visible ? name : [schema, name])

export const canIndex = ({ kind }: Relation): boolean => kind !== 'view' && kind !== 'foreign table'

export const canStore = ({ kind }: Relation): boolean =>
  kind === 'table' || kind === 'partitioned table'

export function findRelation(db: Queryable, table: TableName): Promise<Relation | undefined> {
  return db.maybeOne<Relation>(sql`${RELATIONS} AND c.oid = to_regclass(${quoteTable(table)})`)
}

export async function requireRelation(db: Queryable, table: TableName): Promise<Relation> {
  const relation = await findRelation(db, table)
  if (relation) return relation
  const message = `There is no table or view ${quoteTable(table)}. ${await whereLooked(db)}`
  throw new QbeError('invalid_definition', message)
}

/** A missing table is most often in another database or schema. */
export async function whereLooked(db: Queryable): Promise<string> {
  const { name, path } = await db.one<{ name: string; path: string }>(sql`
    SELECT current_database() AS name, array_to_string(current_schemas(false), ', ') AS path`)
  return `The database is ${quoteTable(name)}, and its search path is ${path || 'empty'}.`
}

/** The partitions, at any depth, that hold rows in this database. */
export function readPartitions(db: Queryable, { oid }: Relation): Promise<Relation[]> {
  return db.query<Relation>(sql`${RELATIONS} AND c.relkind = 'r'
    AND c.oid IN (SELECT relid FROM pg_partition_tree(${oid}::oid)) ORDER BY c.oid`)
}

/** The tables that inherit from it, at any depth. Unlike partitions, they get none of its indexes. */
export function readHeirs(db: Queryable, { oid }: Relation): Promise<Relation[]> {
  return db.query<Relation>(sql`${RELATIONS} AND NOT c.relispartition AND c.relpersistence <> 't'
    AND c.oid IN (
      WITH RECURSIVE heirs (oid) AS (
        SELECT inhrelid FROM pg_inherits WHERE inhparent = ${oid}
        UNION SELECT inhrelid FROM pg_inherits JOIN heirs ON inhparent = heirs.oid
      ) TABLE heirs)
    ORDER BY c.oid`)
}

export function readIndexes(db: Queryable, table: number): Promise<ExistingIndex[]> {
  return db.query<ExistingIndex>(sql`
    SELECT c.oid, c.relname AS name, i.indisvalid AS valid, c.relispartition AS attached,
      i.indisunique AS "isUnique", obj_description(c.oid, 'pg_class') AS comment,
      concat_ws(' | ', c.relam, i.indclass, i.indcollation, i.indoption,
        ARRAY(SELECT pg_get_indexdef(c.oid, at, false) FROM generate_series(1, i.indnatts) AS at),
        pg_get_expr(i.indpred, i.indrelid)) AS signature
    FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid
    WHERE i.indrelid = ${table} ORDER BY c.oid`)
}

export function readColumns(db: Queryable, table: number): Promise<Existing[]> {
  return db.query<Existing>(sql`
    SELECT a.attname AS name, col_description(a.attrelid, a.attnum) AS comment,
      concat_ws(' | ', a.atttypid, a.atttypmod, a.attgenerated,
        pg_get_expr(d.adbin, d.adrelid)) AS signature
    FROM pg_attribute a LEFT JOIN pg_attrdef d ON (d.adrelid, d.adnum) = (a.attrelid, a.attnum)
    WHERE a.attrelid = ${table} AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum`)
}

export async function hasRows(db: Queryable, relation: Relation): Promise<boolean> {
  // Row-level security can hide every row, and then the files have to tell.
  const { found } = await db.one<{ found: boolean }>(sql`
    SELECT EXISTS (SELECT FROM ${identifierOf(relation)})
      OR row_security_active(${relation.oid}::oid) AND EXISTS (
        SELECT FROM (SELECT relid FROM pg_partition_tree(${relation.oid}::oid)
          UNION SELECT ${relation.oid}::oid) AS part WHERE pg_relation_size(relid) > 0) AS found`)
  return found
}

export async function estimateRows(db: Queryable, table: Fragment): Promise<number> {
  const { 'QUERY PLAN': plans } = await db.one<ExplainRow>(
    sql`EXPLAIN (FORMAT JSON) SELECT FROM ${table}`,
  )
  return plans[0].Plan['Plan Rows']
}
