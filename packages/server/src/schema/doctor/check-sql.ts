import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { canStore, identifierOf, readColumns, titleOf, type Relation } from '../catalog.ts'
import { attempt, isRefusal, lacksObject, type Refusal } from '../connection.ts'
import type { PlacedField } from '../needs.ts'
import { differs, probe } from '../signature.ts'
import { RUN_APPLY, type Problem } from './finding.ts'
import { sampleCondition } from './sample-condition.ts'

const UNDEFINED_COLUMN = '42703'

/** Why the helper's SQL cannot run, if it cannot. */
export async function checkSql(
  db: Queryable,
  relation: Relation,
  placed: PlacedField,
): Promise<Problem | undefined> {
  const plan = async (value: Fragment | undefined): Promise<Problem | undefined> => {
    if (!value) return undefined
    const statement = sql`EXPLAIN SELECT ${value} FROM ${identifierOf(relation)}`
    const outcome = await attempt(db.query(statement))
    // A data exception is about the made-up value, such as a label that an enum lacks.
    return isRefusal(outcome) && !/^2[23]/.test(outcome.code)
      ? problemOf(outcome, relation)
      : undefined
  }
  return (
    (await plan(placed.field.definition.expression)) ??
    (await checkStoredColumn(db, relation, placed)) ??
    (await plan(sampleCondition(placed)))
  )
}

export function problemOf(refusal: Refusal, relation: Relation): Problem {
  const { code, message } = refusal
  if (code === UNDEFINED_COLUMN) {
    const fix = `Correct the name in the registry, or add the column to ${titleOf(relation)}.`
    return { level: 'error', code: 'missing_column', message, fix }
  }
  if (lacksObject(refusal) && /qbe_|<%/.test(message)) {
    return { level: 'error', code: 'missing_setup', message, fix: RUN_APPLY }
  }
  const fix = "Correct the helper's expression or its type."
  return { level: 'error', code: 'invalid_sql', message, fix }
}

async function checkStoredColumn(
  db: Queryable,
  relation: Relation,
  { field: { column } }: PlacedField,
): Promise<Problem | undefined> {
  if (!column) return undefined
  const existing = (await readColumns(db, relation.oid)).find(({ name }) => name === column.name)
  const { signature, obstacle } = canStore(relation)
    ? await probe(db, relation, 'column', column)
    : {}
  if (!existing && obstacle) {
    const message = `its expression cannot be stored: ${obstacle.reason}`
    return { level: 'error', code: 'invalid_sql', message, fix: 'Remove stored.' }
  }
  if (!existing) {
    return {
      level: 'error',
      code: 'missing_column',
      message: `its generated column ${column.name} is missing`,
      fix: canStore(relation)
        ? 'Run `qbe apply --allow-rewrite`.'
        : `Remove stored: a ${relation.kind} cannot have a generated column.`,
    }
  }
  if (!differs(existing, signature)) return undefined
  return {
    level: 'error',
    code: 'wrong_column',
    message: `the column ${column.name} has another definition than the helper's`,
    fix: 'Drop or rename it, then run `qbe apply --allow-rewrite`.',
  }
}
