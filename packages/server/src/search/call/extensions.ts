import type { Plan } from '@qbe-kit/core'
import { rows, type Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type { Settings } from '../settings.ts'

const SCHEMAS = sql`SELECT extname AS name, nspname AS schema
  FROM pg_extension JOIN pg_namespace ON pg_namespace.oid = extnamespace`

const known = new WeakMap<Settings, Map<string, string>>()

export const usesExtensions = ({ filters }: Plan): boolean =>
  filters.some(({ field }) => field.definition.extension)

/** Managed hosts keep extensions in a schema of their own, which a role's search path may lack. */
export async function locateExtensions(
  settings: Settings,
  plan: Plan,
  connection: Queryable<unknown>,
  signal: AbortSignal,
): Promise<Plan> {
  const names = plan.filters.flatMap(({ field }) => field.definition.extension ?? [])
  if (names.length === 0) return plan
  const schemas = known.get(settings) ?? new Map<string, string>()
  const { db, around } = settings.options
  if (typeof db !== 'function' && !around) known.set(settings, schemas)
  if (names.some((name) => !schemas.has(name))) {
    // Not one of the search's statements, so `onStatement` does not get it.
    const found = await connection.query(SCHEMAS, {
      row: rows.object,
      registeredTypes: false,
      signal,
    })
    for (const { name, schema } of found as { name: string; schema: string }[])
      schemas.set(name, schema)
  }
  return plan.under({ schemaOf: (name) => schemas.get(name) })
}
