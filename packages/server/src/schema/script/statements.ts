import type { DdlStep, TableName } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { LOCK_WAIT, quoteTable } from '../catalog.ts'
import { writeMark, type NamedRegistry } from '../mark.ts'
import { claimsOf, helpersOf, wordsNeeds, type SetupStep } from '../needs.ts'
import { withoutPendingList } from '../pending-list.ts'
import { PUBLICATION_FIX, publicationsAgainstColumns } from '../publications.ts'
import { createWords } from '../words/ddl.ts'

/** One thing that a script makes, with the statements that make it. Each is safe to run again. */
export interface ScriptItem {
  readonly kind: 'setup' | 'column' | 'words' | 'index'
  /** For set-up, the statement itself. */
  readonly name: string
  readonly table?: TableName
  readonly step?: DdlStep
  readonly helpers: readonly string[]
  readonly statements: readonly string[]
}

type TableStep = Exclude<DdlStep, SetupStep>

/** The one obstacle to an index that shows without a database. It is in the user's own SQL. */
const hasSubquery = ({ definition }: TableStep): boolean =>
  /\(\s*select\b/i.test(definition.replace(/'[^']*'|"[^"]*"/g, ''))

export function scriptItems(
  registries: readonly NamedRegistry[],
  isPlain: boolean,
): { items: ScriptItem[]; unindexable: string[] } {
  const steps = new Map<string, { step: DdlStep; helpers: string[]; claims: string[] }>()
  for (const registry of registries) {
    for (const step of registry.qbe.ddl()) {
      const { helpers = [], claims = [] } = steps.get(step.sql) ?? {}
      steps.set(step.sql, {
        step,
        helpers: [...new Set([...helpers, ...step.helpers])],
        claims: [...claims, ...claimsOf(registry, step.helpers)],
      })
    }
  }
  const items: ScriptItem[] = []
  const unindexable: string[] = []
  for (const { step, helpers, claims } of steps.values()) {
    if (step.kind === 'setup') {
      const text = step.sql.replace(/[;\s]+$/, '')
      items.push({ kind: 'setup', name: text, step, helpers, statements: [text] })
    } else if (step.kind === 'index' && hasSubquery(step))
      unindexable.push(...helpersOf({ helpers }))
    else {
      const mark = writeMark(step.name, claims)
      const statements =
        step.kind === 'column' ? [addColumn(step, mark)] : addIndex(step, mark, isPlain)
      items.push({ kind: step.kind, name: step.name, table: step.table, step, helpers, statements })
    }
  }
  for (const { name, words, analysis, helpers, claims } of registries.flatMap(wordsNeeds)) {
    if (
      items.some(
        (item) => item.name === name && quoteTable(item.table ?? '') === quoteTable(words.table),
      )
    )
      continue
    const statements = [createWords(words, analysis, writeMark(name, claims)).inline()]
    items.push({ kind: 'words', name, table: words.table, helpers, statements })
  }
  return { items, unindexable: [...new Set(unindexable)] }
}

/**
 * IF NOT EXISTS takes its lock before it looks, so the catalog is asked first. It is on one line,
 * for the migration tools that split a file at each semicolon that ends one.
 */
export function guarded(isNeeded: Fragment, ...statements: Fragment[]): string {
  const limit = sql`PERFORM set_config('lock_timeout', ${sql.escape(LOCK_WAIT)}, true)`
  const restore = sql`PERFORM set_config('lock_timeout', lock_wait, true)`
  const body = sql`; `.join([limit, ...statements, restore])
  return sql`DO $guard$ DECLARE lock_wait text := current_setting('lock_timeout'); BEGIN IF ${isNeeded} THEN ${body}; END IF; END $guard$`.inline()
}

function addColumn({ table, name, sql: add }: TableStep, mark: Fragment): string {
  const id = sql`${quoteTable(table)}::regclass`
  const refusal = `A generated column would fail every UPDATE and DELETE of this table, which is published with REPLICA IDENTITY FULL. ${PUBLICATION_FIX}`
  return guarded(
    sql`NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = ${id} AND attname = ${name})`,
    sql`IF EXISTS (${publicationsAgainstColumns(id)}) THEN RAISE ${refusal}; END IF`,
    sql.raw(add),
    sql`COMMENT ON COLUMN ${sql.raw(quoteTable(table))}.${sql.identifier(name)} IS ${mark}`,
  )
}

const indexName = (table: TableName, name: string): Fragment =>
  sql.identifier(...[table].flat().slice(0, -1), name)

/** The mark lets `qbe apply --prune` drop the index later, and shows that it has been tuned. */
function addIndex(step: TableStep, mark: Fragment, isPlain: boolean): string[] {
  const { table, name, tuning } = step
  const index = indexName(table, name)
  const id = sql`to_regclass(${index.inline()})`
  const target = sql`IF NOT EXISTS ${sql.identifier(name)} ON ${sql.raw(quoteTable(table))} ${sql.raw(withoutPendingList(step))}`
  const hasList = sql`EXISTS (SELECT FROM pg_class WHERE oid = ${id} AND relkind = 'i' AND reloptions IS NULL)`
  return [
    isPlain
      ? guarded(sql`${id} IS NULL`, sql`CREATE INDEX ${target}`)
      : sql`CREATE INDEX CONCURRENTLY ${target}`.inline(),
    guarded(
      sql`obj_description(${id}, 'pg_class') IS NULL`,
      ...(tuning ? [sql.raw(tuning)] : []),
      sql`COMMENT ON INDEX ${index} IS ${mark}`,
    ),
    ...(step.using === 'gin'
      ? [
          guarded(
            hasList,
            sql`ALTER INDEX ${index} SET (fastupdate = off)`,
            sql`PERFORM gin_clean_pending_list(${id})`,
          ),
        ]
      : []),
  ]
}
