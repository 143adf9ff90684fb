import type { TableName } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import {
  canIndex,
  findRelation,
  identifierOf,
  quoteTable,
  titleOf,
  type Relation,
} from '../catalog.ts'
import { attempt, isRefusal } from '../connection.ts'
import type { PlacedField } from '../needs.ts'
import { problemOf } from './check-sql.ts'
import type { Problem } from './finding.ts'

/** Why a reference cannot reach the other table's rows, or might reach one twice. */
export async function checkReference(
  db: Queryable,
  relation: Relation,
  { field: { definition, context } }: PlacedField,
): Promise<Problem | undefined> {
  const { reference } = definition
  if (!reference) return undefined
  const other = await findRelation(db, reference.table)
  if (!other) {
    const message = `there is no table or view ${quoteTable(reference.table)}`
    return { level: 'error', code: 'missing_table', message, fix: "Correct the helper's table." }
  }
  const { through, many } = reference
  const rows = sql`(${reference.rows(context)}) AS qbe_other`
  const link = through && (await findRelation(db, through.table))
  const joins = reference.reaches((key) => sql`${key} IN (SELECT qbe_key FROM ${rows})`, context)
  const steps = [
    [other, sql`SELECT FROM ${rows}`],
    ...(through && link ? [[link, through.links] as const] : []),
    [relation, sql`SELECT FROM ${identifierOf(relation)} WHERE ${joins}`],
  ] as const
  for (const [table, statement] of steps) {
    const outcome = await attempt(db.query(sql`EXPLAIN ${statement}`))
    if (isRefusal(outcome)) return problemOf(outcome, table)
  }

  return (
    (await checkUnique(db, reference.table, reference.keyColumn ?? '', 'Name a unique key')) ??
    (through && !many
      ? await checkUnique(db, through.table, through.from, 'Remove many: false')
      : undefined)
  )
}

async function checkUnique(
  db: Queryable,
  table: TableName,
  column: string,
  advice: string,
): Promise<Problem | undefined> {
  const relation = await findRelation(db, table)
  if (!relation || !canIndex(relation)) return undefined
  const vouching = await db.query(sql`
    SELECT FROM pg_index JOIN pg_attribute ON (attrelid, attnum) = (indrelid, indkey[0])
    WHERE indrelid = ${relation.oid} AND attname = ${column}
      AND indisunique AND indisvalid AND indnkeyatts = 1 AND indpred IS NULL`)
  if (vouching.length > 0) return undefined
  return {
    level: 'warning',
    code: 'ambiguous_reference',
    message: `nothing makes "${column}" unique in ${titleOf(relation)}, and a repeated value breaks the order and the counts`,
    fix: `${advice}, or add a unique index on that column.`,
  }
}
