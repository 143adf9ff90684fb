import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type { Need } from './needs.ts'

// By default a GIN index keeps new entries in a list, which every look-up reads whole. A typo makes
// hundreds of look-ups, so a few thousand writes would make its search fifty times slower.

/** What follows the table's name in CREATE INDEX. The setting is no part of an index's identity. */
export const withoutPendingList = ({
  definition,
  using,
}: Pick<Need, 'definition' | 'using'>): string =>
  using === 'gin' ? `${definition} WITH (fastupdate = off)` : definition

/** The index, or its shares of partitions, that still keep such a list. */
export async function withPendingList(db: Queryable, oid: number): Promise<string[]> {
  const found = await db.query<{ name: string }>(sql`
    SELECT c.oid::regclass::text AS name FROM pg_class c JOIN pg_am ON pg_am.oid = relam
    WHERE (c.oid = ${oid} OR c.oid IN (SELECT relid FROM pg_partition_tree(${oid}::oid)))
      AND relkind = 'i' AND amname = 'gin' AND pg_has_role(relowner, 'USAGE')
      AND NOT EXISTS (SELECT FROM pg_options_to_table(reloptions) WHERE option_name = 'fastupdate')`)
  return found.map(({ name }) => name)
}
