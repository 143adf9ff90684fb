import { createHash } from 'node:crypto'
import type pg from 'pg'
import type { Parameter } from '../types/dump.ts'
import type { LocalSettings } from './local-settings.ts'

export interface Statement {
  readonly text: string
  readonly values: Parameter[]
  readonly name?: string
  readonly settings?: LocalSettings<Statement>
}

// A connection never forgets a named statement, so the number of names is bounded.
const MAX_NAMES = 1000
const names = new Map<string, string>()
const parsed = new WeakMap<pg.Connection, Set<string>>()

export function nameOf(text: string): string | undefined {
  if (!names.has(text) && names.size < MAX_NAMES) {
    names.set(text, `qbe_${createHash('sha256').update(text).digest('hex').slice(0, 32)}`)
  }
  return names.get(text)
}

/** Only a success shows that the server has the statement. After a failure it is parsed anew. */
export function noteOutcome(wire: pg.Connection, { name }: Statement, isParsed: boolean): void {
  if (name === undefined) return
  const held = parsed.get(wire) ?? new Set()
  if (isParsed) parsed.set(wire, held.add(name))
  else held.delete(name)
}

/** Writes what opens the statement's portal. Values come as text, whatever pg's `binary` says. */
export function writeOpen(wire: pg.Connection, { text, values, name = '' }: Statement): void {
  if (!parsed.get(wire)?.has(name)) {
    if (name) wire.close({ type: 'S', name }, true)
    wire.parse({ text, name, types: [] }, true)
  }
  wire.bind({ statement: name, values }, true)
  wire.describe({ type: 'P' }, true)
}

/** Asks for so many rows of the open portal, or for all. */
export function writeExecute(wire: pg.Connection, rows = 0): void {
  wire.execute({ rows: rows as unknown as string }, true)
}

/** Sends what `write` writes in one packet. Not every `stream` can be corked. */
export function together({ stream }: pg.Connection, write: () => void): void {
  const corkable = stream as Partial<typeof stream>
  corkable.cork?.()
  try {
    write()
  } finally {
    corkable.uncork?.()
  }
}
