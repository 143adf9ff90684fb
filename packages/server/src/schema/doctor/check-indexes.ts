import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import {
  identifierOf,
  readIndexes,
  titleOf,
  type ExistingIndex,
  type Relation,
} from '../catalog.ts'
import { attempt, inTransaction, isRefusal } from '../connection.ts'
import { hasGeneratedName, readMark } from '../mark.ts'
import type { Need, PlacedField } from '../needs.ts'
import { nodesOf, type ExplainRow } from '../../search/planner/explain.ts'
import { probe, servingIndex } from '../signature.ts'
import { RUN_APPLY, type Problem } from './finding.ts'
import { sampleCondition } from './sample-condition.ts'
import { withPendingList } from '../pending-list.ts'

export interface IndexState {
  /** The index that stands for the need, sound or not. */
  readonly index?: ExistingIndex
  readonly problem?: Problem
}

export async function checkIndex(
  db: Queryable,
  relation: Relation,
  need: Need,
): Promise<IndexState> {
  const { signature, obstacle } = await probe(db, relation, 'index', need)
  if (obstacle) {
    const message = `its expression cannot be indexed: ${obstacle.reason}`
    return {
      problem: { level: 'warning', code: 'unindexable_expression', message, fix: obstacle.fix },
    }
  }
  const indexes = await readIndexes(db, relation.oid)
  const serving = servingIndex(indexes, need.name, signature)
  const index = serving ?? indexes.find(({ name }) => name === need.name)
  const wrong = (code: Problem['code'], state: string): IndexState => ({
    index,
    problem: { level: 'error', code, message: `the index ${need.name} ${state}`, fix: RUN_APPLY },
  })
  if (!index) return wrong('absent_index', `is absent from ${titleOf(relation)}`)
  if (!serving) return wrong('wrong_index', 'has another definition than the registry gives it')
  if (!index.valid) return wrong('invalid_index', 'is invalid: its build did not finish')
  if (hasGeneratedName(index) && (await withPendingList(db, index.oid)).length > 0) {
    const message = `the index ${index.name} keeps a pending list, so searches slow down after writes`
    return { index, problem: { level: 'warning', code: 'pending_list', message, fix: RUN_APPLY } }
  }
  // An index of the user's own, such as a primary key, has other reasons to be there.
  if (!hasGeneratedName(index) || (await wasScanned(db, index))) return { index }
  // A new index has had no chance yet, and scans on a replica are not counted here.
  const problem: Problem = {
    level: 'note',
    code: 'unused_index',
    message: `the index ${index.name} is unused so far, by this server's statistics`,
    fix: 'If nobody searches this way, give the helper index: false.',
  }
  return { index, problem }
}

async function wasScanned(db: Queryable, { oid }: ExistingIndex): Promise<boolean> {
  const scanned = await db.query(sql`SELECT FROM pg_stat_all_indexes WHERE idx_scan > 0
    AND (indexrelid = ${oid} OR indexrelid IN (SELECT relid FROM pg_partition_tree(${oid}::oid)))`)
  return scanned.length > 0
}

/** With table scans discouraged, the size of the table no longer decides: only the SQL does. */
export async function checkIndexIsUsable(
  db: Queryable,
  relation: Relation,
  placed: PlacedField,
): Promise<Problem | undefined> {
  const condition = sampleCondition(placed)
  if (!condition || placed.field.nested || placed.field.definition.reference?.through)
    return undefined
  const explained = await attempt(
    inTransaction(db, 'ROLLBACK', async () => {
      await db.execute(sql`SET LOCAL enable_seqscan = off`)
      await db.execute(sql`SET LOCAL jit = off`)
      return db.one<ExplainRow>(
        sql`EXPLAIN (FORMAT JSON) SELECT * FROM ${identifierOf(relation)} WHERE ${condition}`,
      )
    }),
  )
  if (isRefusal(explained)) return undefined
  const nodes = nodesOf(explained['QUERY PLAN'][0].Plan)
  const scans = nodes.some((node) => node['Node Type'] === 'Seq Scan')
  if (!scans || nodes.some((node) => node['Index Cond'])) return undefined
  const { secured } = await db.one<{ secured: boolean }>(
    sql`SELECT row_security_active(${relation.oid}::oid) AS secured`,
  )
  return {
    level: 'error',
    code: 'unusable_index',
    message: `its index stays unused: the planner cannot use it ${secured ? 'under row-level security' : "for the helper's condition"}`,
    fix: secured
      ? "Compare a plain or stored column, or move the policy's condition into the search's scope."
      : "Index the very expression that the helper's where compares, with an operator class that has its operator.",
  }
}

/** Indexes that a registry once asked for, and that none of these does. */
export async function checkLeftovers(
  db: Queryable,
  relation: Relation,
  needed: ReadonlySet<number>,
): Promise<Problem[]> {
  return (await readIndexes(db, relation.oid))
    .filter((index) => hasGeneratedName(index) && !index.attached && !needed.has(index.oid))
    .map((index) => ({
      level: 'note',
      code: 'leftover_index',
      message: `the index ${index.name} on ${titleOf(relation)} is unused by any helper here`,
      fix: `Unless another registry needs it, ${readMark(index) ? 'run `qbe apply --prune`' : 'drop it'}.`,
    }))
}
