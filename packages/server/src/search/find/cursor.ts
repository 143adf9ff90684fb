import type { OrderTerm } from '@qbe-kit/core'
import { refuseCursor, refuseInput } from '../call/refuse-input.ts'
import type { Settings } from '../settings.ts'

/** A row's sort values and key, as the database's own text. */
export type Position = readonly (string | null)[]

/** A helper's name, and then what its ranker wants again for the next page. */
export type Pin = readonly [name: string, ...pinned: unknown[]]

export interface Cursor {
  /** `>=` and `<=` include the row: they lead back from a page that has become empty. */
  readonly side: '>' | '>=' | '<' | '<='
  readonly position: Position
  /** With a cap on ranking: the key at which it fell, so that it stays put between pages. */
  readonly lastRanked?: readonly string[]
  /** With relative dates: when the first page was read, so that they stay put too. */
  readonly now?: number
  /** What the rankers based the order on, and the tier that the row is in. */
  readonly pins?: readonly Pin[]
  readonly tier?: number
}

const MAX_LENGTH = 100_000
const CHECK_LENGTH = 6

/** FNV-1a. Cursors in bookmarks and clients hold it, so it cannot change. */
function digest(text: string): string {
  let hash = 0x811c9dc5
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  return (hash >>> 1).toString(36).padStart(CHECK_LENGTH, '0')
}

/** Tells orders apart. A rank for other words is another order. */
export function orderTag(
  { qbe }: Settings,
  order: readonly OrderTerm[],
  wanted: (term: OrderTerm) => unknown,
): string {
  const terms = order.map((term) => {
    const { name, order: kind } = term.field.about
    return [name, term.descending, kind === 'value' ? null : String(wanted(term))]
  })
  return digest(JSON.stringify([qbe.table, terms]))
}

/** The checksum finds damage, not edits. An edit gains nothing: the values are only ever bound. */
export function writeCursor(tag: string, cursor: Cursor): string {
  const { side, position, lastRanked, now, pins, tier } = cursor
  const pinned = pins?.length ? { text: pins, tier } : undefined
  const parts: unknown[] = [tag, side, position, lastRanked, now, pinned]
  while (parts.at(-1) === undefined) parts.pop()
  const body = Buffer.from(JSON.stringify(parts)).toString('base64url')
  return body + digest(body)
}

const READING = 'reading'

/** The pins alone, for the count and the facets of a page. */
export const writeReading = (pins: readonly Pin[]): string =>
  writeCursor(READING, { side: '>', position: [], pins })

export const pinsOfReading = (text: unknown): readonly Pin[] | undefined =>
  decode(text)[0] === READING ? readCursor(text, READING, 0, 0)?.pins : undefined

export function readCursor(
  text: unknown,
  tag: string,
  terms: number,
  keys: number,
): Cursor | undefined {
  if (text === undefined || text === null || text === '') return undefined
  const [found, side, position, capped, , pinned] = decode(text)
  const lastRanked = capped ?? undefined
  const { text: pins = [], tier = 0 } = (pinned ?? {}) as Record<string, unknown>

  if (typeof found === 'string' && found !== tag) {
    const message = 'The cursor is from another sort order. Start again from the first page.'
    refuseInput(['cursor'], 'cursor_mismatch', message)
  }
  const isWhole =
    typeof side === 'string' &&
    /^[<>]=?$/.test(side) &&
    isPosition(position, terms, keys) &&
    (lastRanked === undefined || isPosition(lastRanked, 0, keys)) &&
    Array.isArray(pins) &&
    pins.every((pin) => Array.isArray(pin) && typeof pin[0] === 'string') &&
    Number.isInteger(tier) &&
    (tier as number) >= 0
  if (isWhole) return { side, position, lastRanked, ...(pinned ? { pins, tier } : {}) } as Cursor
  return refuseCursor()
}

/** When the search that a cursor pages began, if it says. An edit cannot move that into the future. */
export function startOf(text: unknown): number | undefined {
  const now = decode(text)[4]
  return typeof now === 'number' && now > 0 ? Math.min(now, Date.now()) : undefined
}

function decode(text: unknown): unknown[] {
  if (typeof text !== 'string' || text.length > MAX_LENGTH) return []
  const body = text.slice(0, -CHECK_LENGTH)
  if (digest(body) !== text.slice(-CHECK_LENGTH)) return []
  try {
    const parts: unknown = JSON.parse(Buffer.from(body, 'base64url').toString())
    return Array.isArray(parts) ? parts : []
  } catch {
    return []
  }
}

function isPosition(value: unknown, terms: number, keys: number): boolean {
  return (
    Array.isArray(value) &&
    value.length === terms + keys &&
    value.every((item, at) =>
      typeof item === 'string' ? !item.includes('\0') : item === null && at < terms,
    )
  )
}
