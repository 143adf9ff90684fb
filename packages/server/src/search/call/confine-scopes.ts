import { QbeError } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Settings } from '../settings.ts'

/** An unknown column or table. */
const UNKNOWN_NAME = /^42(703|P01)$/
/** How long a pass is trusted, so that a busy server pays nothing and still notices a migration. */
const TRUSTED_MS = 2000

/** The text of each path's latest scope that passed, and when. */
const passes = new WeakMap<Settings, Map<string, { text: string; at: number }>>()

/**
 * In a subquery, a name that the related table lacks would silently mean the parent's column, and
 * hidden rows would match. So each scope is first parsed with its own table alone in sight.
 */
export async function confineScopes(
  settings: Settings,
  scopes: ReadonlyMap<string, Fragment>,
  query: (statement: Fragment) => Promise<unknown>,
): Promise<void> {
  const { db, around } = settings.options
  const passed = passes.get(settings) ?? new Map<string, { text: string; at: number }>()
  // Where the connection is picked for each call, the same name may be another table each time.
  if (typeof db !== 'function' && !around) passes.set(settings, passed)
  for (const [path, scope] of scopes) {
    const { text } = scope.query()
    const last = passed.get(path)
    if (last?.text === text && performance.now() - last.at < TRUSTED_MS) continue
    const table = sql.identifier(...[settings.relations.get(path) ?? []].flat())
    try {
      await query(sql`SELECT FROM ${table} WHERE FALSE AND (${scope})`)
    } catch (cause) {
      if (!UNKNOWN_NAME.test(String((cause as { code?: unknown }).code))) throw cause
      const message = `The scope of "${path}" names something that its own table lacks, so nothing was searched.`
      throw new QbeError('scope_failed', message, { cause })
    }
    passed.set(path, { text, at: performance.now() })
  }
}
