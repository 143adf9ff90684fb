import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import {
  identifierOf,
  readColumns,
  readIndexes,
  type Existing,
  type ExistingIndex,
  type Relation,
} from './catalog.ts'
import { attempt, inTransaction, isRefusal } from './connection.ts'
import type { Need } from './needs.ts'

/**
 * PostgreSQL rewrites a definition as it stores it, so the way to compare one is to make the
 * object on an empty copy of the table and roll back. Undefined where that is refused, as on a
 * replica; names then have to be trusted.
 */
export async function signatureOf(
  db: Queryable,
  relation: Relation,
  kind: 'index' | 'column',
  { definition }: Pick<Need, 'definition'>,
): Promise<string | undefined> {
  // Under the table's own name, which an expression may use.
  const copy = sql.identifier('pg_temp', relation.name)
  const made = await attempt(
    inTransaction(db, 'ROLLBACK', async () => {
      await db.execute(sql`CREATE TABLE ${copy} (LIKE ${identifierOf(relation)})`)
      await db.execute(
        kind === 'index'
          ? sql`CREATE INDEX ON ${copy} ${sql.raw(definition)}`
          : sql`ALTER TABLE ${copy} ADD COLUMN qbe_probe ${sql.raw(definition)}`,
      )
      const { oid } = await db.one<{ oid: number }>(
        sql`SELECT ${copy.inline()}::regclass::oid AS oid`,
      )
      return (await (kind === 'index' ? readIndexes : readColumns)(db, oid)).at(-1)
    }),
  )
  return isRefusal(made) ? undefined : made?.signature
}

export const differs = (existing: Existing, signature: string | undefined): boolean =>
  signature !== undefined && existing.signature !== signature

/** The index that meets a need: under its own name, or else with the same definition. */
export function servingIndex(
  indexes: readonly ExistingIndex[],
  name: string,
  signature: string | undefined,
): ExistingIndex | undefined {
  const named = indexes.find((index) => index.name === name && !differs(index, signature))
  return named ?? indexes.find((index) => index.valid && index.signature === signature)
}
