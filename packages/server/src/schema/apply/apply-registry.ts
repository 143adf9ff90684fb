import { QbeError, type Qbe } from '@qbe-kit/core'
import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'
import { canIndex, hasRows, identifierOf, titleOf, type Relation } from '../catalog.ts'
import { isRefusal, withConnection } from '../connection.ts'
import { withExtensions } from '../extensions.ts'
import { claimOf, NO_HELPER, type NamedRegistry } from '../mark.ts'
import {
  placedFields,
  readNeeds,
  setupOf,
  wordsNeeds,
  type Need,
  type TableNeeds,
} from '../needs.ts'
import { addColumns, planColumns } from './columns.ts'
import { ensureIndex } from './indexes.ts'
import type { ApplyOptions, ApplyResult } from './options.ts'
import { Run } from './run.ts'
import { runSetup } from './setup.ts'
import { dropStale, type Claims } from './stale.ts'
import { warnOfExpression, warnOfLongText } from './write-risks.ts'
import { applyWords, dropStaleWords } from '../words/apply-words.ts'

const NEEDS_SESSION =
  'This connection goes through a pooler in transaction mode, such as PgBouncer, and apply needs a session of its own. Use the direct URL of the database, or a port in session mode.'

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
  for (const name of ['jobs', 'rowsPerSecond'] as const) {
    const value = options[name] ?? 1
    if (!Number.isInteger(value) || value < 1)
      throw new QbeError('invalid_definition', `${name} must be a whole number above 0.`)
  }
  // The signal cancels a statement and not the connection, which is still needed to tidy up.
  return withConnection(source, undefined, async (db, { isShared, connect }) => {
    if (isShared) throw new QbeError('invalid_definition', NEEDS_SESSION)
    const run = new Run(db, options, connect)
    await run.takeTurn()
    const plans: [TableNeeds, Need[]][] = []
    for (const needs of options.setupOnly ? [] : await readNeeds(db, registries)) {
      plans.push([needs, await planColumns(run, needs)])
    }
    for (const step of setupOf(registries)) await runSetup(run, step)
    // What a helper had before it got a table of words serves the old code, until that is pruned.
    const helpers = registries.flatMap((registry) => {
      const moved = wordsNeeds(registry).flatMap(({ claims }) => claims)
      const all = [...registry.qbe.fields.keys(), NO_HELPER].map((helper) =>
        claimOf(registry, helper),
      )
      return all.filter((claim) => !moved.includes(claim))
    })
    await withExtensions(db, async () => {
      const done: [TableNeeds, Claims['made']][] = []
      for (const [needs, absent] of plans) {
        for (const need of needs.words) await applyWords(run, needs.relation, need)
        const made = await applyTable(run, registries, needs, absent)
        if (made) done.unshift([needs, made])
      }
      // Children first, since their indexes would hold on to a parent's column.
      for (const [needs, made] of done) {
        await dropStale(run, needs, { known: new Set(helpers), made })
        await dropStaleWords(run, needs)
      }
    })
    return run.result
  })
}

/** Gives the claims on what the table now has, unless it can have nothing. */
async function applyTable(
  run: Run,
  registries: readonly NamedRegistry[],
  needs: TableNeeds,
  absentColumns: Need[],
): Promise<Claims['made'] | undefined> {
  const { relation, columns, indexes } = needs
  if (!canIndex(relation)) {
    if (indexes.length === 0) return undefined
    run.warn(
      `${titleOf(relation)} is a ${relation.kind}, which cannot be indexed. Index the tables behind it.`,
    )
    return undefined
  }
  const fields = registries.flatMap(({ qbe }) => placedFields(qbe))
  const fixedColumns = fields.flatMap(({ qbe }) => [...qbe.key, ...qbe.leadingColumns])
  const changesBefore = run.result.changes.length

  if (absentColumns.length > 0) await addColumns(run, needs, absentColumns)
  for (const need of absentColumns) warnOfExpression(run, need, fields)
  const made = new Map(columns.map(({ name, claims }) => [name, claims]))
  for (const need of indexes) {
    const index = await ensureIndex(run, relation, need).catch((error: unknown) => {
      // A child may have another owner, or be unknown to an expression that names its parent.
      const { cause } = error as Error
      if (!needs.isHeir || !isRefusal(cause) || !cause.code.startsWith('42')) throw error
      run.warn(`The child table ${titleOf(relation)} stays without an index: ${cause.message}.`)
    })
    if (!index) continue
    made.set(index.name, [...(made.get(index.name) ?? []), ...need.claims])
    if (!index.isNew) continue
    if (need.tuning) await run.execute(`Tuning ${index.name}`, sql.raw(need.tuning))
    warnOfExpression(run, need, fields)
    await warnOfLongText(run, relation, need, fixedColumns)
  }

  // Before the old indexes go, so that the planner knows the new ones by then.
  if (run.result.changes.length > changesBefore || (await lacksStatistics(run, relation))) {
    await run.step(`Analyzing ${titleOf(relation)}`, sql`ANALYZE ${identifierOf(relation)}`)
  }
  return made
}

/** As after a run that was cut short, or one on a table that was still empty. Only an owner can tell. */
async function lacksStatistics({ db }: Run, relation: Relation): Promise<boolean> {
  const unanalyzed = await db.query(sql`
    SELECT FROM pg_class c
    WHERE (c.oid = ${relation.oid} OR c.relkind = 'i' AND c.oid IN (
        SELECT indexrelid FROM pg_index WHERE indrelid = ${relation.oid} AND indisvalid AND indexprs IS NOT NULL))
      AND pg_has_role(c.relowner, 'USAGE')
      AND NOT EXISTS (SELECT FROM pg_stats WHERE schemaname = ${relation.schema} AND tablename = c.relname)`)
  return unanalyzed.length > 0 && hasRows(db, relation)
}
