import {
  EVERYTHING,
  matching,
  SMALL_SCOPE,
  type CappedCount,
  type DocumentCounter,
} from '../interpret/document-counter.ts'
import type { QueryTerm, WeightedTerm } from '../interpretation.ts'

/** In a large scope, a word that the planner's statistics lack is counted this far. */
const COUNTED = { alone: 250, several: 1000 }
const MAX_COUNTED_TERMS = 200

const rounded = (value: number): number => Math.max(Math.round(value * 100) / 100, 0.01)

/** Takes the idfs from the rows in scope, or else from those that a cursor has pinned. */
export async function withIdf(
  queryTerms: readonly QueryTerm[],
  source: DocumentCounter | readonly number[],
): Promise<WeightedTerm[]> {
  const terms = queryTerms.slice(0, MAX_COUNTED_TERMS)
  const idfs = 'estimates' in source ? await measure(terms, source) : source
  return terms.map((term, at) => ({
    ...term,
    idf: { asTyped: idfs[2 * at] ?? 1, anyForm: idfs[2 * at + 1] ?? 1 },
  }))
}

async function measure(terms: readonly QueryTerm[], counter: DocumentCounter): Promise<number[]> {
  const { estimates } = counter
  const isSmall = estimates.rows <= SMALL_SCOPE
  const cap = isSmall ? SMALL_SCOPE : terms.length > 1 ? COUNTED.several : COUNTED.alone
  const known = new Map(isSmall ? [] : estimates.common)
  async function count(queries: readonly string[], ...more: CappedCount[]): Promise<number[]> {
    const unknown = [...new Set(queries)].filter((query) => !known.has(query))
    const counts = await counter.count([
      ...more,
      ...unknown.map((query): CappedCount => [matching(query), cap]),
    ])
    unknown.forEach((query, at) => {
      const rows = counts[more.length + at] ?? 0
      known.set(query, rows === cap ? Math.max(cap, estimates.uncommon) : rows)
    })
    return counts.slice(0, more.length)
  }
  const everything: CappedCount[] = isSmall ? [[EVERYTHING, Number.MAX_SAFE_INTEGER]] : []
  const isFew = ({ asTyped }: QueryTerm): boolean => isSmall || (known.get(asTyped) ?? 0) < cap
  const [all = estimates.rows] = await count(
    terms.flatMap(({ asTyped, anyForm }) => (isSmall ? [asTyped, anyForm] : asTyped)),
    ...everything,
  )
  // The other forms add little to a word that many rows have, and cost more to count.
  await count(terms.filter(isFew).map(({ anyForm }) => anyForm))
  const idf = (count = 0): number => {
    const rows = Math.min(count, all)
    return rounded(Math.log(1 + (all - rows + 0.5) / (rows + 0.5)))
  }
  return terms.flatMap(({ asTyped, anyForm }) => [
    idf(known.get(asTyped)),
    idf(known.get(anyForm) ?? known.get(asTyped)),
  ])
}
