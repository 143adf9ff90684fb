import type { Decision, Reading } from './reading.ts'

/** All that an order by rank took from statistics. A cursor carries it, so pages keep their order. */
export interface Pin extends Decision {
  readonly name: string
  /** Two for each sought term: as typed, and in any form. */
  readonly rarities: readonly number[]
  /** The least worth of each tier that is read before the rest. */
  readonly tiers: readonly number[]
  /** Where too many rows are at the same levels: the key at which the second tier ends. */
  readonly lastKey?: string
}

type Written = [string, [string, string][], string, number[], number[], string | null]

const MAX_TIERS = 8

export function pinOf(reading: Reading, tiers: readonly number[], lastKey?: string): Pin[] {
  const { field, corrections, relaxed, weighted } = reading
  const rarities = weighted?.flatMap(({ rarity }) => [rarity.asTyped, rarity.anyForm])
  return rarities
    ? [{ name: field.about.name, corrections, relaxed, rarities, tiers, lastKey }]
    : []
}

export const writePins = (pins: readonly Pin[]): Written[] =>
  pins.map((pin) => [
    pin.name,
    [...pin.corrections],
    pin.relaxed ?? '',
    [...pin.rarities],
    [...pin.tiers],
    pin.lastKey ?? null,
  ])

/** Undefined if they are damaged. A forged one asks for nothing that typing could not. */
export function readPins(written: unknown): Pin[] | undefined {
  const areNumbers = (list: unknown): boolean =>
    Array.isArray(list) && list.every((item) => typeof item === 'number' && item >= 0 && item < 100)
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) &&
    pair.length === 2 &&
    pair.every((word) => typeof word === 'string' && /^[\p{L}\p{M}\p{N}]{1,200}$/u.test(word))
  const isWhole = (pin: unknown): pin is Written =>
    Array.isArray(pin) &&
    typeof pin[0] === 'string' &&
    Array.isArray(pin[1]) &&
    pin[1].every(isPair) &&
    ['', 'none', 'few'].includes(pin[2] as string) &&
    areNumbers(pin[3]) &&
    areNumbers(pin[4]) &&
    (pin[4] as number[]).length <= MAX_TIERS &&
    (pin[5] === null || (typeof pin[5] === 'string' && !pin[5].includes('\0')))
  if (!Array.isArray(written) || !written.every(isWhole)) return undefined
  return written.map(([name, corrections, relaxed, rarities, tiers, lastKey]) => ({
    name,
    corrections: new Map(corrections),
    relaxed: (relaxed || undefined) as Pin['relaxed'],
    rarities,
    tiers,
    lastKey: lastKey ?? undefined,
  }))
}
