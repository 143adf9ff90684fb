import { sql } from '@qbe-kit/sql'

/** What a table has beside its primary key and its ordinary columns. */
export function catalogOf(db, table) {
  return {
    indexes: () =>
      db.query(sql`SELECT c.oid, relname AS name, indisvalid AS valid, pg_get_indexdef(c.oid) AS definition
        FROM pg_index JOIN pg_class c ON c.oid = indexrelid
        WHERE indrelid = ${table}::regclass AND NOT indisprimary ORDER BY c.oid`),
    columns: () =>
      db.query(sql`SELECT attname AS name FROM pg_attribute
        WHERE attrelid = ${table}::regclass AND attgenerated <> '' AND NOT attisdropped ORDER BY attnum`),
  }
}
