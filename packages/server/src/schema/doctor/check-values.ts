import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { canStore, identifierOf, type Relation } from '../catalog.ts'
import { attempt, isRefusal } from '../connection.ts'
import type { PlacedField } from '../needs.ts'
import type { Problem } from './finding.ts'

const EXAMPLES = 3

/** Reads the whole table. The cast itself is the judge; `cast.works` only finds the rows. */
export async function checkCasts(
  db: Queryable,
  relation: Relation,
  { qbe, field: { definition } }: PlacedField,
): Promise<Problem | undefined> {
  const { expression, cast, ranked, type = 'its type' } = definition
  if (!expression || ranked || !(cast ?? expression.inline().includes('::'))) return undefined
  const table = identifierOf(relation)
  const outcome = await attempt(db.query(sql`SELECT count(${expression}) FROM ${table}`))
  if (!isRefusal(outcome) || !outcome.code.startsWith('22')) return undefined

  const problem = {
    level: 'error',
    code: 'uncastable_values',
    message: `a stored value does not cast: ${outcome.message}`,
    fix: 'Correct those rows, or give the helper lenient: true so that they count as missing.',
  } as const
  if (!cast) return problem
  const key = sql.list(qbe.key.map((column) => sql.identifier(column)))
  const rows = await attempt(
    db.query<Record<'qbe_key' | 'qbe_value' | 'qbe_total', string>>(sql`
    SELECT concat_ws(', ', ${key}) AS qbe_key, left(${cast.text}, 40) AS qbe_value, count(*) OVER () AS qbe_total
    FROM ${table} WHERE ${cast.text} IS NOT NULL AND NOT (${cast.works})
    ORDER BY ${key} LIMIT ${EXAMPLES}`),
  )
  if (isRefusal(rows)) return problem
  const total = rows[0]?.qbe_total
  if (total === undefined) return problem
  const examples = rows.map(
    (row) => `${JSON.stringify(row.qbe_value)} (${qbe.key.join(', ')} = ${row.qbe_key})`,
  )
  const subject = total === '1' ? '1 stored value does' : `${total} stored values do`
  return { ...problem, message: `${subject} not cast to ${type}: ${examples.join(', ')}` }
}

export function checkRanking(relation: Relation, { field }: PlacedField): Problem | undefined {
  const { ranked, costly, expression } = field.definition
  const parsesText = costly === true || /to_tsvector\s*\(/i.test(expression?.inline() ?? '')
  if (!ranked || field.column || !parsesText) return undefined
  return {
    level: 'warning',
    code: 'unstored_ranking',
    message: 'ranking parses the text of every match again',
    fix: canStore(relation)
      ? 'Give the helper stored: true, then run `qbe apply --allow-rewrite`.'
      : `Keep a stored tsvector column behind the ${relation.kind}, and search that.`,
  }
}
