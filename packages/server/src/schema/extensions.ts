import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'

/** The session's path, followed by the schemas of extensions that it lacks. */
const PATHS = sql`
  SELECT current_setting('search_path') AS own,
    concat_ws(', ', nullif(current_setting('search_path'), ''),
      string_agg(quote_ident(nspname), ', ' ORDER BY nspname)) AS extended
  FROM pg_namespace
  WHERE oid IN (SELECT extnamespace FROM pg_extension)
    AND nspname <> ALL(current_schemas(true)) AND has_schema_privilege(oid, 'USAGE')`

/**
 * Lets DDL name an extension's objects wherever they are installed. Indexes and functions keep what
 * they were bound to, so searches need no such path. Resolve tables first: that schema may have some.
 */
export async function withExtensions<Result>(
  db: Queryable,
  work: () => Promise<Result>,
): Promise<Result> {
  const { own, extended } = await db.one<{ own: string; extended: string }>(PATHS)
  if (own === extended) return work()
  const use = (path: string): Promise<unknown> =>
    db.execute(sql`SELECT set_config('search_path', ${path}, false)`)
  await use(extended)
  try {
    return await work()
  } finally {
    // A failed transaction refuses this, and its rollback does the same.
    await use(own).catch(() => undefined)
  }
}
