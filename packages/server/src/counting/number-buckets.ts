import type { Bucket } from '@qbe-kit/core'

/** Ranges that cover a facet's values. `edges` has each one's start, then the last one's end. */
export interface Buckets {
  readonly edges: readonly string[]
  readonly ranges: readonly Bucket[]
}

export const MAX_BUCKETS = 20

/** 1, 2, 5, 10, 20, 50 and so on. */
export function* roundSteps(): Generator<bigint, never> {
  for (let power = 1n; ; power *= 10n) yield* [power, 2n * power, 5n * power]
}

const INTEGER_SIZES: Partial<Record<string, bigint>> = { int: 1n << 31n, bigint: 1n << 63n }

/** Works in whole units of the last decimal place, so no digit of a bigint or numeric is lost. */
export function numberBuckets(lowest: string, highest: string, type: string): Buckets {
  const size = INTEGER_SIZES[type]
  const places = size
    ? 0
    : Math.max(...[lowest, highest].map((text) => text.split('.')[1]?.length ?? 0))
  const [low, high] = [lowest, highest].map((text) => {
    const [whole = '', fraction = ''] = text.split('.')
    return BigInt(whole + fraction.padEnd(places, '0').slice(0, places))
  }) as [bigint, bigint]
  const floor = (units: bigint, step: bigint): bigint => units - (((units % step) + step) % step)
  const write = (units: bigint): string => {
    const digits = (units < 0n ? -units : units).toString().padStart(places + 1, '0')
    const point = digits.length - places
    const fraction = digits.slice(point).replace(/0+$/, '')
    return `${units < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`
  }
  const present = (units: bigint): string | number => {
    const held = !size ? units : units < -size ? -size : units >= size ? size - 1n : units
    return type === 'int' || type === 'float' ? Number(write(held)) : write(held)
  }

  const steps = roundSteps()
  let step = steps.next().value
  while (floor(high, step) - floor(low, step) >= step * BigInt(MAX_BUCKETS))
    step = steps.next().value
  const starts: bigint[] = []
  for (let start = floor(low, step); start <= high; start += step) starts.push(start)
  return {
    edges: [...starts, floor(high, step) + step].map(write),
    ranges: starts.map((start) =>
      size
        ? { min: present(start), max: present(start + step - 1n) }
        : { min: present(start), lt: present(start + step) },
    ),
  }
}
