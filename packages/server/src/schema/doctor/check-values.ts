import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { canStore, identifierOf, type Relation } from '../catalog.ts'
import { attempt, isRefusal } from '../connection.ts'
import type { PlacedField } from '../needs.ts'
import type { Problem } from './finding.ts'

const EXAMPLES = 3
const SMALL_TABLE_BYTES = 1_000_000
const OR_LENIENT = 'or give the helper lenient: true so that they count as missing.'

/** Reads the whole table. The cast itself is the judge, but for a time: some text casts to the wrong one. */
export async function checkCasts(
  db: Queryable,
  relation: Relation,
  placed: PlacedField,
): Promise<Problem | undefined> {
  const { expression, cast, ranked, type = 'its type' } = placed.field.definition
  if (!expression || ranked || !(cast ?? expression.inline().includes('::'))) return undefined
  const table = identifierOf(relation)
  const outcome = await attempt(db.query(sql`SELECT count(${expression}) FROM ${table}`))
  const fails = isRefusal(outcome) && outcome.code.startsWith('22')
  if (!fails && !type.startsWith('timestamp')) return undefined
  const found = await findOddValues(db, relation, placed)
  if (!fails) {
    return (
      found && {
        level: 'error',
        code: 'misread_times',
        message: `${found.subject} not follow ISO 8601, and may be read as another time: ${found.examples}`,
        fix: `Store them as 2024-01-01T10:00:00-08:00, ${OR_LENIENT}`,
      }
    )
  }
  return {
    level: 'error',
    code: 'uncastable_values',
    message: found
      ? `${found.subject} not cast to ${type}: ${found.examples}`
      : `a stored value does not cast: ${outcome.message}`,
    fix: `Correct those rows, ${OR_LENIENT}`,
  }
}

async function findOddValues(
  db: Queryable,
  relation: Relation,
  { qbe, field }: PlacedField,
): Promise<{ subject: string; examples: string } | undefined> {
  const { cast } = field.definition
  if (!cast) return undefined
  const key = sql.list(qbe.key.map((column) => sql.identifier(column)))
  const rows = await attempt(
    db.query<Record<'qbe_key' | 'qbe_value' | 'qbe_total', string>>(sql`
      SELECT concat_ws(', ', ${key}) AS qbe_key, left(${cast.text}, 40) AS qbe_value,
        count(*) OVER () AS qbe_total
      FROM ${identifierOf(relation)} WHERE ${cast.text} IS NOT NULL AND NOT (${cast.works})
      ORDER BY ${key} LIMIT ${EXAMPLES}`),
  )
  if (isRefusal(rows) || !rows[0]) return undefined
  const total = rows[0].qbe_total
  const examples = rows.map(
    (row) => `${JSON.stringify(row.qbe_value)} (${qbe.key.join(', ')} = ${row.qbe_key})`,
  )
  return {
    subject: total === '1' ? '1 stored value does' : `${total} stored values do`,
    examples: examples.join(', '),
  }
}

export async function checkRanking(
  db: Queryable,
  relation: Relation,
  { field }: PlacedField,
): Promise<Problem | undefined> {
  const { ranked, costly, expression, text } = field.definition
  const parsesText = costly === true || /to_tsvector\s*\(/i.test(expression?.inline() ?? '')
  if (!ranked || field.column || text?.wordsTable || !parsesText) return undefined
  // A search box needs no set-up, and on a small table that is no fault.
  const small = sql`SELECT WHERE pg_table_size(${relation.oid}::oid) < ${SMALL_TABLE_BYTES}`
  const isSmall = text && relation.kind === 'table' && (await db.execute(small)) > 0
  return {
    level: isSmall ? 'note' : 'warning',
    code: 'unstored_ranking',
    message: 'ranking parses the text of every match again',
    fix: canStore(relation)
      ? text
        ? "Give the helper stored: 'table', then run `qbe apply`."
        : 'Give the helper stored: true, then run `qbe apply --allow-rewrite`.'
      : `Keep a stored tsvector column behind the ${relation.kind}, and search that.`,
  }
}

/** A registry inside a relation may also be searched by itself, so this is no error. */
export function checkNestedFacet({ path, field: { about } }: PlacedField): Problem | undefined {
  if (!path.includes('.') || !(about.facet || about.suggest)) return undefined
  return {
    level: 'note',
    code: 'nested_facet',
    message: 'a facet or suggestions inside related are not shown',
    fix: 'To count or suggest by the other table, declare a reference.',
  }
}
