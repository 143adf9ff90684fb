import type { Bucket } from '@qbe-kit/core'

/** Numbers or days, each as a whole number of some unit. */
export interface Scale {
  /** Round, evenly spaced edges that take in both values. The last is the last bucket's end. */
  readonly evenEdges: (low: bigint, high: bigint) => bigint[]
  /** Edges that grow by a factor from `smallest`, for a scale that has a zero. */
  readonly growingEdges?: (low: bigint, high: bigint, smallest: bigint) => bigint[]
  /** An edge as a criterion's value. */
  readonly write: (edge: bigint) => string
  readonly range: (start: bigint, end: bigint) => Bucket
}

export const MAX_BUCKETS = 20
/** A histogram with more of its rows than this in one bar says little. */
const CROWDED = 0.4
/** With fewer rows, no value can be called unusual. */
const FEWEST_ROWS = 10
/** The shares at each end that may go into one wide bucket. */
const TAILS = [0.01, 0.05, 0.1]

/** 1, 2, 5, 10, 20, 50 and so on. */
export function* roundSteps(): Generator<bigint, never> {
  for (let power = 1n; ; power *= 10n) yield* [power, 2n * power, 5n * power]
}

/**
 * Even buckets, unless a few far values would crowd the rest into one. Then each tail gets one wide
 * bucket, or else the buckets grow. `percentiles` run from the lowest value to the highest.
 */
export function chooseEdges(scale: Scale, percentiles: readonly bigint[], rows: number): bigint[] {
  const at = (share: number): bigint =>
    percentiles[Math.round(share * (percentiles.length - 1))] ?? 0n
  const [low, high] = [at(0), at(1)]
  const even = scale.evenEdges(low, high)
  const fullest = (edges: readonly bigint[]): number => {
    const held = edges.map(
      (start, place) =>
        percentiles.filter((value) => value >= start && value < (edges[place + 1] ?? start)).length,
    )
    return Math.max(...held) / percentiles.length
  }
  if (rows < FEWEST_ROWS || fullest(even) <= CROWDED) return even

  const trimmed = TAILS.map((tail) => {
    const inner = scale.evenEdges(at(tail), at(1 - tail))
    const below = low < (inner[0] ?? low) ? scale.evenEdges(low, at(tail)).slice(0, 1) : []
    const above =
      high >= (inner.at(-1) ?? high) ? scale.evenEdges(at(1 - tail), high).slice(-1) : []
    return [...below, ...inner, ...above]
  })
  const sizes = percentiles
    .map((value) => (value < 0n ? -value : value))
    .sort((a, b) => Number(a - b))
  const growing = scale.growingEdges?.(low, high, sizes[Math.floor(sizes.length / 10)] ?? 0n)
  const best = [...trimmed, ...(growing ? [growing] : [])].reduce((a, b) =>
    fullest(a) <= CROWDED / 2 || fullest(a) <= fullest(b) ? a : b,
  )
  // Where most rows have the very same value, no edges can part them.
  return fullest(best) < fullest(even) - 0.1 ? best : even
}
