import { sql, type Fragment } from '@qbe-kit/sql'
import type { QueryOptions } from '../options.ts'

/** Statements to send before and after another, which change settings for that one alone. */
export interface LocalSettings<Statement> {
  readonly apply: Statement
  /** Needed only inside a transaction, whose end would otherwise be what undoes them. */
  readonly restore: Statement
}

/** The old value waits on the server, so restoring it needs no round trip of its own. */
const savedAs = (name: string): string => `qbe_kit.saved_${name.replace(/\W/g, '_')}`

const copy = (from: string, to: string): Fragment =>
  sql`pg_catalog.set_config(${to}, pg_catalog.current_setting(${from}), true)`

export function localSettings(
  settings: QueryOptions['settings'] = {},
): LocalSettings<Fragment> | undefined {
  const entries = Object.entries(settings)
  if (entries.length === 0) return undefined
  const changes = entries.flatMap(([name, value]) => [
    copy(name, savedAs(name)),
    sql`pg_catalog.set_config(${name}, ${value}, true)`,
  ])
  return {
    apply: sql`SELECT ${sql.list(changes)}`,
    restore: sql`SELECT ${sql.list(entries.map(([name]) => copy(savedAs(name), name)))}`,
  }
}
