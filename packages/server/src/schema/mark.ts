import type { Qbe } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { createHash } from 'node:crypto'
import type { Existing } from './catalog.ts'

// The comment on an index or a column is the proof that `apply` made it. It goes with the object
// when that is dropped, and it holds the object's name, so a renamed copy is the user's.

const PREFIX = 'Made by qbe apply. '

/** A registry, and what tells it from others on the same table. */
export interface NamedRegistry {
  readonly qbe: Qbe
  readonly name?: string
}

/** The index for a search that asks for no order belongs to no helper. */
export const NO_HELPER = '$key'

export const digest = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 12)

/** Says that one helper of one registry needs an object. */
export function claimOf({ qbe, name }: NamedRegistry, helper: string): string {
  return `${name ?? digest([...qbe.fields.keys()].sort().join())}:${helper}`
}

export function writeMark(name: string, claims: Iterable<string>): Fragment {
  return sql.escape(PREFIX + JSON.stringify({ name, for: [...new Set(claims)].sort() }))
}

/** The claims on an object, or undefined if `apply` did not make it. */
export function readMark({ name, comment }: Existing): string[] | undefined {
  if (!comment?.startsWith(PREFIX)) return undefined
  try {
    const mark = JSON.parse(comment.slice(PREFIX.length)) as { name?: unknown; for?: unknown }
    return mark.name === name && Array.isArray(mark.for) ? mark.for.map(String) : undefined
  } catch {
    return undefined
  }
}

/** Whether the name is one that a registry gives, whoever ran the statement. */
export const hasGeneratedName = ({ name }: Existing): boolean =>
  /^qbe_\w*_[\da-f]{8}(_cc(new|old)\d*)?$/.test(name)
