import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { attempt, inTransaction, isRefusal, lacksObject } from '../connection.ts'
import { withExtensions } from '../extensions.ts'
import { failure, type Run } from './run.ts'

const EXTENSION = /^CREATE EXTENSION IF NOT EXISTS (\w+)$/
const FUNCTION = /^(CREATE OR REPLACE FUNCTION )([a-z_][a-z\d_]*)(?=\s*\()/
const MAY_NOT_WRITE = /^(42501|25006)$/

/** Runs a helper's setup statement, unless it would change nothing: only an owner may repeat some. */
export async function runSetup(run: Run, text: string): Promise<void> {
  const { db } = run
  const purpose = `Running "${text.slice(0, 60)}"`
  const extension = EXTENSION.exec(text)?.[1]
  if (extension !== undefined) return install(run, purpose, text, extension)
  const name = FUNCTION.exec(text)?.[2]
  if (name !== undefined && (await hasFunction(db, name, text))) return
  // On the session's own path first, so that a guard does not take another tenant's object for ours.
  const outcome = await attempt(db.execute(sql.raw(text), { signal: run.options.signal }))
  if (!isRefusal(outcome)) return
  if (!lacksObject(outcome)) throw failure(purpose, outcome)
  await withExtensions(db, () => run.execute(purpose, sql.raw(text)))
}

/** An extension serves the whole database, so it goes in `public` sooner than in one tenant's schema. */
async function install(run: Run, purpose: string, text: string, name: string): Promise<void> {
  const { isInstalled, isShared } = await run.db.one<Record<string, boolean>>(sql`
    SELECT EXISTS (SELECT FROM pg_extension WHERE extname = ${name}) AS "isInstalled",
      EXISTS (
        SELECT FROM pg_namespace, pg_available_extension_versions AS available
        WHERE nspname = 'public' AND nspname = ANY(current_schemas(false))
          AND has_schema_privilege(oid, 'CREATE') AND available.name = ${name} AND relocatable
      ) AS "isShared"`)
  if (!isInstalled) await run.execute(purpose, sql.raw(isShared ? `${text} SCHEMA public` : text))
}

/** Compared with a temporary copy. Where none can be made, the name has to be trusted. */
async function hasFunction(db: Queryable, name: string, text: string): Promise<boolean> {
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
      await withExtensions(db, () => db.execute(sql.raw(text.replace(FUNCTION, '$1pg_temp.$2'))))
      return definitions(true)
    }),
  )
  if (isRefusal(copy)) return MAY_NOT_WRITE.test(copy.code)
  return copy.every((definition) => existing.includes(definition))
}
