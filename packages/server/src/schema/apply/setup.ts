import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { attempt, inTransaction, isRefusal, lacksObject } from '../connection.ts'
import { withExtensions } from '../extensions.ts'
import { failure, type Run } from './run.ts'
import type { Requirement } from '@qbe-kit/core'
import type { SetupStep } from '../needs.ts'

const MAY_NOT_WRITE = /^(42501|25006)$/

/** A helper's own `setup` is plain text, so the two common forms are recognised. */
function requirementOf({ makes, sql: statement }: SetupStep): Requirement {
  if (makes) return makes
  const extension = /^CREATE EXTENSION IF NOT EXISTS (\w+)$/.exec(statement)?.[1]
  const [, name, definition = ''] =
    /^CREATE OR REPLACE FUNCTION ([a-z_][a-z\d_]*)(\s*\(.*)/s.exec(statement) ?? []
  return extension ? { extension } : name ? { function: name, definition } : { statement }
}

/** False also where there is no telling. */
export async function isInPlace(db: Queryable, step: SetupStep): Promise<boolean> {
  const made = requirementOf(step)
  if ('function' in made) return hasFunction(db, made.function, made.definition)
  return (
    'extension' in made &&
    (await db.execute(sql`SELECT FROM pg_extension WHERE extname = ${made.extension}`)) > 0
  )
}

/** Runs a helper's setup statement, unless it would change nothing: only an owner may repeat some. */
export async function runSetup(run: Run, step: SetupStep): Promise<void> {
  const { db } = run
  const text = step.sql
  const purpose = `Running "${text.slice(0, 60)}"`
  if (await isInPlace(db, step)) return
  const made = requirementOf(step)
  if ('extension' in made) return install(run, purpose, text, made.extension)
  // On the session's own path first, so that a guard does not take another tenant's object for ours.
  const outcome = await attempt(db.execute(sql.raw(text), { signal: run.options.signal }))
  if (!isRefusal(outcome)) return
  if (!lacksObject(outcome)) throw failure(purpose, outcome)
  await withExtensions(db, () => run.execute(purpose, sql.raw(text)))
}

/** An extension serves the whole database, so it goes in `public` sooner than in one tenant's schema. */
async function install(run: Run, purpose: string, text: string, name: string): Promise<void> {
  const { isShared } = await run.db.one<Record<string, boolean>>(sql`
    SELECT EXISTS (
        SELECT FROM pg_namespace, pg_available_extension_versions AS available
        WHERE nspname = 'public' AND nspname = ANY(current_schemas(false))
          AND has_schema_privilege(oid, 'CREATE') AND available.name = ${name} AND relocatable
      ) AS "isShared"`)
  await run.execute(purpose, sql.raw(isShared ? `${text} SCHEMA public` : text))
}

/** Compared with a temporary copy. Where none can be made, the name has to be trusted. */
async function hasFunction(db: Queryable, name: string, definition: string): Promise<boolean> {
  const definitions = async (isCopy: boolean): Promise<string[]> => {
    const found = await db.query<{ definition: string }>(sql`
      SELECT regexp_replace(pg_get_functiondef(oid), '^[^(]*', '') AS definition FROM pg_proc
      WHERE proname = ${name} AND prokind = 'f'
        AND ${isCopy ? sql`pronamespace = pg_my_temp_schema()` : sql`pg_function_is_visible(oid)`}`)
    return found.map(({ definition }) => definition)
  }
  const existing = await definitions(false)
  if (existing.length === 0) return false
  const copy = await attempt(
    inTransaction(db, 'ROLLBACK', async () => {
      await withExtensions(db, () =>
        db.execute(sql.raw(`CREATE FUNCTION pg_temp.${name}${definition}`)),
      )
      return definitions(true)
    }),
  )
  if (isRefusal(copy)) return MAY_NOT_WRITE.test(copy.code)
  return copy.every((definition) => existing.includes(definition))
}
