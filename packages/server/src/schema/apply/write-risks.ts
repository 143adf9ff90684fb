import { sql } from '@qbe-kit/sql'
import type { Relation } from '../catalog.ts'
import { helpersOf, purposeOf, type Need, type PlacedField } from '../needs.ts'
import type { Run } from './run.ts'

/** At four bytes a character, this much always fits the 2,704 bytes of an index entry. */
const SAFE_LENGTH = 640

/** An index or a generated column computes its expression on every write, so it can fail one. */
export function warnOfExpression(run: Run, need: Need, fields: readonly PlacedField[]): void {
  for (const { path, field } of fields) {
    const expression = field.definition.expression?.inline() ?? ''
    if (!helpersOf(need).includes(path) || !need.definition.includes(expression)) continue
    if (field.definition.cast ?? field.definition.failsOn === 'uncastable value') {
      run.warn(
        `${path}: PostgreSQL will refuse to write a row whose value does not cast to ${field.definition.type ?? 'its type'}. With lenient: true such a value counts as missing.`,
      )
    } else if (field.definition.failsOn === 'long text') {
      run.warn(
        `${path}: PostgreSQL will refuse to write a row with very long text, whose distinct words exceed 1 MB.`,
      )
    }
  }
}

/** A B-tree holds whole values, and a GIN index on an array holds whole items. */
export async function warnOfLongText(
  run: Run,
  relation: Relation,
  need: Need,
  fixedColumns: readonly string[],
): Promise<void> {
  const unbounded = await run.db.query(sql`
    SELECT FROM pg_index i
    JOIN pg_class c ON c.oid = i.indexrelid
    JOIN pg_am method ON method.oid = c.relam
    JOIN pg_attribute a ON a.attrelid = c.oid
    JOIN pg_type t ON t.oid = a.atttypid
    JOIN pg_opclass class ON class.oid = i.indclass[a.attnum - 1]
    WHERE i.indrelid = ${relation.oid} AND c.relname = ${need.name}
      AND (method.amname = 'btree' OR class.opcname = 'array_ops')
      AND t.typcategory = 'S' AND t.typlen < 0 AND a.atttypmod NOT BETWEEN 0 AND ${SAFE_LENGTH}
      AND a.attname <> ALL(${fixedColumns}::text[])
      AND pg_get_indexdef(c.oid, a.attnum, false) NOT LIKE '"left"(%'`)
  if (unbounded.length === 0 || need.helpers.length === 0) return
  run.warn(
    `${purposeOf(need)}: PostgreSQL will refuse to write a row with very long text here, over about 2,700 bytes once compressed. For such text use contains(), or index: false.`,
  )
}
