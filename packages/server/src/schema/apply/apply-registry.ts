import type { Qbe } from '@qbe-kit/core'
import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'
import { canIndex, hasRows, identifierOf, titleOf, type Relation } from '../catalog.ts'
import { withConnection } from '../connection.ts'
import { claimOf, NO_HELPER, type NamedRegistry } from '../mark.ts'
import { placedFields, readNeeds, setupOf, type Need, type TableNeeds } from '../needs.ts'
import { addColumns, planColumns } from './columns.ts'
import { ensureIndex } from './indexes.ts'
import type { ApplyOptions, ApplyResult } from './options.ts'
import { Run } from './run.ts'
import { dropStale } from './stale.ts'
import { warnOfExpression, warnOfLongText } from './write-risks.ts'

/**
 * Makes the extensions, generated columns and indexes that a registry needs, as `qbe apply` does.
 * It is safe to run again, and from several processes at once: they take turns. It rejects with
 * `setup_required`, before any change, if it needs `allowRewrite`.
 *
 * @example
 * ```ts
 * import type { Qbe } from '@qbe-kit/core'
 * import { applyRegistry } from '@qbe-kit/server'
 * import pg from 'pg'
 *
 * declare const books: Qbe
 * const { changes, warnings } = await applyRegistry(new pg.Pool(), books, { name: 'books' })
 * ```
 */
export function applyRegistry<TCriteria, Sortable extends string>(
  db: pg.Pool | Pick<Database, 'pool'>,
  registry: Qbe<TCriteria, Sortable>,
  options: ApplyOptions = {},
): Promise<ApplyResult> {
  return applyRegistries(db, [{ qbe: registry as unknown as Qbe, name: options.name }], options)
}

export async function applyRegistries(
  source: pg.Pool | Pick<Database, 'pool'>,
  registries: readonly NamedRegistry[],
  options: ApplyOptions,
): Promise<ApplyResult> {
  options.signal?.throwIfAborted()
  // The signal cancels a statement and not the connection, which is still needed to tidy up.
  return withConnection(source, undefined, async (db) => {
    const run = new Run(db, options)
    await run.takeTurn()
    const plans: [TableNeeds, Need[]][] = []
    for (const needs of await readNeeds(db, registries)) {
      plans.push([needs, await planColumns(run, needs)])
    }
    for (const text of setupOf(registries)) {
      await run.execute(`Running "${text.slice(0, 60)}"`, sql.raw(text))
    }
    for (const [needs, absent] of plans) await applyTable(run, registries, needs, absent)
    return run.result
  })
}

async function applyTable(
  run: Run,
  registries: readonly NamedRegistry[],
  needs: TableNeeds,
  absentColumns: Need[],
): Promise<void> {
  const { relation, columns, indexes } = needs
  if (!canIndex(relation)) {
    if (indexes.length === 0) return
    run.warn(
      `${titleOf(relation)} is a ${relation.kind}, which cannot be indexed. Index the tables behind it.`,
    )
    return
  }
  const fields = registries.flatMap(({ qbe }) => placedFields(qbe))
  const fixedColumns = fields.flatMap(({ qbe }) => [...qbe.key, ...qbe.leadingColumns])
  const changesBefore = run.result.changes.length

  if (absentColumns.length > 0) await addColumns(run, needs, absentColumns)
  for (const need of absentColumns) warnOfExpression(run, need, fields)
  const made = new Map(columns.map(({ name, claims }) => [name, claims]))
  for (const need of indexes) {
    const { name, isNew } = await ensureIndex(run, relation, need)
    made.set(name, [...(made.get(name) ?? []), ...need.claims])
    if (!isNew) continue
    if (need.tuning) await run.execute(`Tuning ${name}`, sql.raw(need.tuning))
    warnOfExpression(run, need, fields)
    await warnOfLongText(run, relation, need, fixedColumns)
  }

  // Before the old indexes go, so that the planner knows the new ones by then.
  if (run.result.changes.length > changesBefore || (await lacksStatistics(run, relation))) {
    await run.step(`Analyzing ${titleOf(relation)}`, sql`ANALYZE ${identifierOf(relation)}`)
  }
  const known = registries.flatMap((registry) =>
    [...registry.qbe.fields.keys(), NO_HELPER].map((helper) => claimOf(registry, helper)),
  )
  await dropStale(run, relation, { known: new Set(known), made })
}

/** As after a run that was cut short, or one on a table that was still empty. */
async function lacksStatistics({ db }: Run, relation: Relation): Promise<boolean> {
  const unanalyzed = await db.query(sql`
    SELECT FROM pg_class c
    WHERE (c.oid = ${relation.oid} OR c.relkind = 'i' AND c.oid IN (
        SELECT indexrelid FROM pg_index WHERE indrelid = ${relation.oid} AND indisvalid AND indexprs IS NOT NULL))
      AND NOT EXISTS (SELECT FROM pg_stats WHERE schemaname = ${relation.schema} AND tablename = c.relname)`)
  return unanalyzed.length > 0 && hasRows(db, relation)
}
