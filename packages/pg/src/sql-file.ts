import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { sql, SqlError, type Fragment } from '@qbe-kit/sql'
import { messageOf } from './error.ts'

const loaded = new Map<string, Fragment>()

// The file is source code, so its text is as trusted as a literal.
const format = sql.format as (text: string) => Fragment

function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2)
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8'
  return new TextDecoder(encoding, { fatal: true }).decode(bytes)
}

/**
 * Reads a `.sql` file, once, as a fragment whose `{name}` marks are slots.
 * A semicolon at the end is dropped, so the statement can be nested.
 *
 * @example
 * ```ts
 * import { loadSql } from '@qbe-kit/pg'
 *
 * // SELECT * FROM orders WHERE customer = {customer};
 * const orders = loadSql(new URL('orders.sql', import.meta.url))
 * orders.fill({ customer: 7 })
 * ```
 */
export function loadSql(file: string | URL): Fragment {
  const path = typeof file === 'string' ? resolve(file) : fileURLToPath(file)
  const known = loaded.get(path)
  if (known) return known
  const bytes = readFileSync(path)
  try {
    const fragment = format(decode(bytes).trimEnd().replace(/;$/, ''))
    loaded.set(path, fragment)
    return fragment
  } catch (error) {
    throw new SqlError('invalid_format', `${path}: ${messageOf(error)}`)
  }
}
