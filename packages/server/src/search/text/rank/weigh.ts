import {
  EVERYTHING,
  matching,
  SMALL_SCOPE,
  type Question,
  type Census,
} from '../interpret/census.ts'
import type { Sought, Weighted } from '../reading.ts'

/** In a large scope, a word that the planner's statistics lack is counted this far. */
const COUNTED = { alone: 250, several: 1000 }
const MAX_COUNTED_TERMS = 200

const rounded = (value: number): number => Math.max(Math.round(value * 100) / 100, 0.01)

/** Takes the rarities from the rows in scope, or else from those that a cursor has pinned. */
export async function weigh(
  sought: readonly Sought[],
  source: Census | readonly number[],
): Promise<Weighted[]> {
  const terms = sought.slice(0, MAX_COUNTED_TERMS)
  const rarities = 'outlook' in source ? await measure(terms, source) : source
  return terms.map((term, at) => ({
    ...term,
    rarity: { asTyped: rarities[2 * at] ?? 1, anyForm: rarities[2 * at + 1] ?? 1 },
  }))
}

async function measure(terms: readonly Sought[], census: Census): Promise<number[]> {
  const { outlook } = census
  const isSmall = outlook.rows <= SMALL_SCOPE
  const cap = isSmall ? SMALL_SCOPE : terms.length > 1 ? COUNTED.several : COUNTED.alone
  const known = new Map(isSmall ? [] : outlook.common)
  async function count(queries: readonly string[], ...more: Question[]): Promise<number[]> {
    const unknown = [...new Set(queries)].filter((query) => !known.has(query))
    const counts = await census.count([
      ...more,
      ...unknown.map((query): Question => [matching(query), cap]),
    ])
    unknown.forEach((query, at) => {
      const rows = counts[more.length + at] ?? 0
      known.set(query, rows === cap ? Math.max(cap, outlook.uncommon) : rows)
    })
    return counts.slice(0, more.length)
  }
  const everything: Question[] = isSmall ? [[EVERYTHING, Number.MAX_SAFE_INTEGER]] : []
  const isFew = ({ asTyped }: Sought): boolean => isSmall || (known.get(asTyped) ?? 0) < cap
  const [all = outlook.rows] = await count(
    terms.flatMap(({ asTyped, anyForm }) => (isSmall ? [asTyped, anyForm] : asTyped)),
    ...everything,
  )
  // The other forms add little to a word that many rows have, and cost more to count.
  await count(terms.filter(isFew).map(({ anyForm }) => anyForm))
  const rarity = (count = 0): number => {
    const rows = Math.min(count, all)
    return rounded(Math.log(1 + (all - rows + 0.5) / (rows + 0.5)))
  }
  return terms.flatMap(({ asTyped, anyForm }) => [
    rarity(known.get(asTyped)),
    rarity(known.get(anyForm) ?? known.get(asTyped)),
  ])
}
