/** Edits between two texts, where swapping two neighbours is one. */
function distance(a: string, b: string, most: number): number {
  if (a === b) return 0
  if (most === 0) return 1
  let at = 0
  while (a[at] === b[at]) at++
  const rests = [
    [1, 0],
    [0, 1],
    [1, 1],
  ]
  if (a[at] === b[at + 1] && a[at + 1] === b[at]) rests.push([2, 2])
  const after = ([x = 0, y = 0]: number[]): number =>
    distance(a.slice(at + x), b.slice(at + y), most - 1)
  return 1 + Math.min(...rests.map(after))
}

/**
 * The known name that this one is a slip for, if any: the same but for letter case, `_` and `-`,
 * or one edit away from four letters on, or two from nine.
 *
 * @example
 * ```ts
 * import { nearestName } from '@qbe-kit/core'
 *
 * nearestName('critera', ['criteria', 'cursor']) // 'criteria'
 * ```
 */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[_-]/g, '')
  const names = [...known]
  for (const [edits, length] of [0, 4, 9].entries()) {
    const nearest = names.find(
      (other) =>
        Math.max(name.length, other.length) >= length &&
        distance(plain(name), plain(other), edits) <= edits,
    )
    if (nearest) return nearest
  }
  return undefined
}
