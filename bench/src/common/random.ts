/** A repeatable source of chance. */
export interface Random {
  /** A whole number from 0 up to, but not including, `size`. */
  readonly below: (size: number) => number
  readonly pick: <Item>(items: readonly Item[]) => Item
}

/** A 32-bit linear congruential generator, read from its high bits. */
export function seeded(seed: number): Random {
  let state = seed
  const below = (size: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
    return Math.floor((state / 2 ** 32) * size)
  }
  return { below, pick: <Item>(items: readonly Item[]) => items[below(items.length)] as Item }
}
