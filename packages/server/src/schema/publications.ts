import { sql, type Fragment } from '@qbe-kit/sql'

/**
 * A SELECT of the publications that PostgreSQL 18 would refuse every UPDATE and DELETE for, once the
 * table has a generated column: its replica identity then has a column that is not published.
 */
export function publicationsAgainstColumns(table: Fragment): Fragment {
  const family = sql`SELECT ${table} UNION SELECT relid FROM pg_partition_tree(${table})`
  return sql` `.join(
    sql`SELECT DISTINCT p.pubname::text AS name FROM pg_publication p JOIN pg_publication_tables t USING (pubname)`,
    sql`JOIN pg_namespace n ON n.nspname = t.schemaname JOIN pg_class c ON (c.relnamespace, c.relname) = (n.oid, t.tablename)`,
    sql`WHERE to_jsonb(p) ->> 'pubgencols' = 'n' AND (p.pubupdate OR p.pubdelete) AND c.oid IN (${family})`,
    sql`AND EXISTS (SELECT FROM pg_class WHERE relreplident = 'f' AND oid IN (${family}))`,
  )
}

export const PUBLICATION_FIX =
  "Use stored: 'table' for a textSearch. Or give the table REPLICA IDENTITY DEFAULT, or the publication publish_generated_columns = stored."

/** A SELECT of the publications that take in any new table of a schema. */
export const publicationsOfSchema = (schema: Fragment): Fragment => sql`
      SELECT pubname::text AS name FROM pg_publication WHERE puballtables OR oid IN (
        SELECT pnpubid FROM pg_publication_namespace WHERE pnnspid = to_regnamespace(${schema}))`
