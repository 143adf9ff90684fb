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
import { attempt, inTransaction, isRefusal, type Refusal } from './connection.ts'
import { withExtensions } from './extensions.ts'
import type { Need } from './needs.ts'

/** What a definition comes to in this database. Both are undefined where it cannot be tried. */
export interface Probe {
  readonly signature?: string
  /** Why PostgreSQL will never index or store this expression. */
  readonly obstacle?: Obstacle
}

interface Obstacle {
  readonly reason: string
  readonly fix: string
  /** It lies in the table, and not in the registry. */
  readonly isOfTable?: boolean
}

const OR_GO_WITHOUT = 'or give the helper index: false.'

function obstacleOf(
  { code, message }: Refusal,
  { using }: Pick<Need, 'using'>,
): Obstacle | undefined {
  if (/generated column/.test(message)) {
    const fix = `For a textSearch, use stored: 'table'. Or write out that column's own expression, ${OR_GO_WITHOUT}`
    return { reason: 'it reads a generated column', fix, isOfTable: true }
  }
  if (code === '42P17') {
    const way =
      using === 'gin'
        ? "For an enum or an array, use textSearch with stored: 'table'"
        : 'Use immutable functions only'
    return { reason: 'it is not immutable', fix: `${way}, ${OR_GO_WITHOUT}` }
  }
  if (message.includes('subquery')) {
    return { reason: 'it has a subquery', fix: `Use reference or related, ${OR_GO_WITHOUT}` }
  }
  if (code === '42804' || (code === '42883' && /\bleft"?\(/.test(message))) {
    const fix = `Cast a number to text, as in 'code::text', ${OR_GO_WITHOUT}`
    return { reason: 'its type does not suit the index', fix }
  }
  // A set, an aggregate, a window, or a type without an order.
  const isFinal = /^(0A000|42803|42P20)$/.test(code) || message.includes('default operator class')
  return isFinal ? { reason: message, fix: `Change the expression, ${OR_GO_WITHOUT}` } : undefined
}

/**
 * PostgreSQL rewrites a definition as it stores it, so the way to compare one is to make the
 * object on an empty copy of the table and roll back. Where that is refused, as on a replica,
 * names have to be trusted.
 */
export async function probe(
  db: Queryable,
  relation: Relation,
  kind: 'index' | 'column',
  need: Pick<Need, 'definition' | 'requires' | 'using'>,
): Promise<Probe> {
  const { definition, requires = [] } = need
  // Under the table's own name, which an expression may use.
  const copy = sql.identifier('pg_temp', relation.name)
  const made = await attempt(
    inTransaction(db, 'ROLLBACK', async () => {
      await db.execute(
        sql`CREATE TABLE ${copy} (LIKE ${identifierOf(relation)} INCLUDING GENERATED)`,
      )
      for (const required of requires.filter((each) => 'function' in each)) {
        const absent = await db.query(sql`SELECT WHERE to_regproc(${required.function}) IS NULL`)
        if (absent.length > 0)
          await withExtensions(db, () =>
            db.execute(sql.raw(`CREATE FUNCTION ${required.function}${required.definition}`)),
          )
      }
      await withExtensions(db, () =>
        db.execute(
          kind === 'index'
            ? sql`CREATE INDEX ON ${copy} ${sql.raw(definition)}`
            : sql`ALTER TABLE ${copy} ADD COLUMN qbe_probe ${sql.raw(definition)}`,
        ),
      )
      const { oid } = await db.one<{ oid: number }>(
        sql`SELECT ${copy.inline()}::regclass::oid AS oid`,
      )
      return (await (kind === 'index' ? readIndexes : readColumns)(db, oid)).at(-1)
    }),
  )
  return isRefusal(made)
    ? {
        obstacle: kind === 'column' && made.code === '42804' ? undefined : obstacleOf(made, need),
      }
    : { signature: made?.signature }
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
