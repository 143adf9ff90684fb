import { refuseCursor } from '../call/refuse-input.ts'
import type { Decision, Interpretation } from './interpretation.ts'
import type { TierChoice } from './rank/tiers.ts'

/** All that an order by rank took from statistics. A cursor carries it, so pages keep their order. */
export interface Pin extends Decision, TierChoice {
  /** Two for each query term: as typed, and in any form. */
  readonly idfs: readonly number[]
}

type Written = [[string, string][], string, number[], number[], string | null]

const MAX_TIERS = 8

export const writePin = (
  { corrections, relaxed, weighted = [] }: Interpretation,
  { thresholds, lastKey }: TierChoice,
): Written => [
  [...corrections],
  relaxed ?? '',
  weighted.flatMap(({ idf }) => [idf.asTyped, idf.anyForm]),
  [...thresholds],
  lastKey ?? null,
]

/** A forged one asks for nothing that typing could not. */
export function readPin(written: readonly unknown[]): Pin {
  const areNumbers = (list: unknown): boolean =>
    Array.isArray(list) && list.every((item) => typeof item === 'number' && item >= 0 && item < 100)
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) &&
    pair.length === 2 &&
    pair.every((word) => typeof word === 'string' && /^[\p{L}\p{M}\p{N}]{1,200}$/u.test(word))
  const [corrections, relaxed, idfs, thresholds, lastKey] = written as Written
  const isWhole =
    Array.isArray(corrections) &&
    corrections.every(isPair) &&
    ['', 'none', 'few'].includes(relaxed) &&
    areNumbers(idfs) &&
    areNumbers(thresholds) &&
    thresholds.length <= MAX_TIERS &&
    (lastKey === null || (typeof lastKey === 'string' && !lastKey.includes('\0')))
  if (!isWhole) refuseCursor()
  return {
    corrections: new Map(corrections),
    relaxed: (relaxed || undefined) as Pin['relaxed'],
    idfs,
    thresholds,
    lastKey: lastKey ?? undefined,
  }
}
