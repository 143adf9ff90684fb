import { MAX_BUCKETS, roundSteps, type Scale } from './buckets.ts'

const INTEGER_SIZES: Partial<Record<string, bigint>> = { int: 1n << 31n, bigint: 1n << 63n }

const floor = (units: bigint, step: bigint): bigint => units - (((units % step) + step) % step)

function evenEdges(low: bigint, high: bigint): bigint[] {
  const steps = roundSteps()
  let step = steps.next().value
  while (floor(high, step) - floor(low, step) >= step * BigInt(MAX_BUCKETS))
    step = steps.next().value
  const first = floor(low, step)
  const count = Number((floor(high, step) - first) / step) + 2
  return Array.from({ length: count }, (_, at) => first + BigInt(at) * step)
}

/** 1, 2, 5, 10 and so on to either side of 0; only every so many of them if they are too many. */
function growingEdges(low: bigint, high: bigint, smallest: bigint): bigint[] {
  const sizes: bigint[] = []
  for (const size of roundSteps()) {
    // A list that starts at a power of ten has one at every third place.
    if (sizes.length > 0 || (size * 10n > smallest && /^10*$/.test(String(size)))) sizes.push(size)
    if (sizes.length > 0 && size > high && -size <= low) break
  }
  const ladder = [...sizes.map((size) => -size).reverse(), 0n, ...sizes]
  const edges = ladder.slice(
    ladder.findLastIndex((edge) => edge <= low),
    ladder.findIndex((edge) => edge > high) + 1,
  )
  const every = edges.length <= MAX_BUCKETS + 1 ? 1 : 3 * Math.ceil(edges.length / 3 / MAX_BUCKETS)
  return edges.filter(
    (edge, at) =>
      at === 0 ||
      at === edges.length - 1 ||
      edge === 0n ||
      sizes.indexOf(edge < 0n ? -edge : edge) % every === 0,
  )
}

/** Works in whole units of the last decimal place, so no digit of a bigint or numeric is lost. */
export function numberScale(texts: readonly string[], type: string): [Scale, bigint[]] {
  const size = INTEGER_SIZES[type]
  const places = size ? 0 : Math.max(...texts.map((text) => text.split('.')[1]?.length ?? 0))
  const read = (text: string): bigint => {
    const [whole = '', fraction = ''] = text.split('.')
    return BigInt(whole + fraction.padEnd(places, '0').slice(0, places))
  }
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
  const range: Scale['range'] = (start, end) =>
    size
      ? { min: present(start), max: present(end - 1n) }
      : { min: present(start), lt: present(end) }
  return [{ evenEdges, growingEdges, write, range }, texts.map(read)]
}
