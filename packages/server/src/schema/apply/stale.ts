import { sql, type Fragment } from '@qbe-kit/sql'
import {
  canStore,
  identifierOf,
  readColumns,
  readIndexes,
  titleOf,
  type Existing,
  type Relation,
} from '../catalog.ts'
import { attempt, isRefusal } from '../connection.ts'
import { hasGeneratedName, readMark, writeMark } from '../mark.ts'
import type { TableNeeds } from '../needs.ts'
import { dropIndex, markIndex } from './indexes.ts'
import type { Run } from './run.ts'

/** What the registries of one run say about a table's objects. */
export interface Claims {
  /** Every claim that their helpers could make. Any other is left standing. */
  readonly known: ReadonlySet<string>
  /** The claims that they do make, by the object's name. */
  readonly made: ReadonlyMap<string, readonly string[]>
}

/** Brings the marks up to date, and drops what `apply` made and nobody claims any more. */
export async function dropStale(run: Run, needs: TableNeeds, claims: Claims): Promise<void> {
  const { relation } = needs
  async function isStale(object: Existing, mark: (claims: string[]) => Fragment): Promise<boolean> {
    const marked = readMark(object)
    const made = claims.made.get(object.name)
    const place = `${object.name} on ${titleOf(relation)}`
    if (!marked) {
      if (!made && hasGeneratedName(object)) {
        run.warn(`Kept ${place}: no helper here needs it, but apply did not make it.`)
      }
      return false
    }
    const others = run.options.prune ? [] : marked.filter((claim) => !claims.known.has(claim))
    const standing = [...new Set([...others, ...(made ?? [])])].sort()
    if (standing.length === 0) return true
    if (standing.join() !== marked.join()) {
      const outcome = await attempt(run.db.execute(mark(standing)))
      if (isRefusal(outcome)) run.warn(`Could not note who needs ${place}: ${outcome.message}.`)
    }
    if (!made) {
      run.warn(
        `Kept ${place}: it was made for an earlier definition, a removed helper or another registry (${others.join(', ')}). Pruning drops it.`,
      )
    }
    return false
  }

  for (const index of await readIndexes(run.db, relation.oid)) {
    if (index.attached) continue
    if (await isStale(index, (standing) => markIndex(relation, index.name, standing))) {
      await dropIndex(run, relation, index.name)
    }
  }
  if (!canStore(relation) || needs.isHeir) return
  for (const column of await readColumns(run.db, relation.oid)) {
    const name = sql`${identifierOf(relation)}.${sql.identifier(column.name)}`
    const mark = (standing: string[]): Fragment =>
      sql`COMMENT ON COLUMN ${name} IS ${writeMark(column.name, standing)}`
    if (await isStale(column, mark)) await dropColumn(run, relation, column.name)
  }
}

/** DROP COLUMN takes indexes, constraints and statistics with it, on partitions too, unasked. */
async function dropColumn(run: Run, relation: Relation, name: string): Promise<void> {
  const users = await run.db.query<{ object: string }>(sql`
    WITH RECURSIVE family (oid) AS (
      SELECT ${relation.oid}::oid
      UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = family.oid
    )
    SELECT DISTINCT pg_describe_object(d.classid, d.objid, 0) AS object
    FROM family
    JOIN pg_attribute a ON a.attrelid = family.oid AND a.attname = ${name}
    JOIN pg_depend d ON d.refclassid = 'pg_class'::regclass
      AND (d.refobjid, d.refobjsubid) = (a.attrelid, a.attnum)
    WHERE d.classid <> 'pg_attrdef'::regclass`)
  if (users.length > 0) {
    const objects = users.map(({ object }) => object).join(', ')
    run.warn(`Kept ${name} on ${titleOf(relation)}: no helper needs it, but ${objects} does.`)
    return
  }
  await run.blockingChange(
    `Dropping column ${name} of ${titleOf(relation)}`,
    sql`ALTER TABLE ${identifierOf(relation)} DROP COLUMN ${sql.identifier(name)}`,
  )
}
