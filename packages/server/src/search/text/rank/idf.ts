import { SMALL_SCOPE, type DocumentCounter } from '../interpret/document-counter.ts'
import { FEW_WORDS } from '../interpret/relax.ts'
import { commonRows } from '../interpret/term-estimates.ts'
import type { QueryTerm, WeightedTerm } from '../interpretation.ts'
import { isShortStar } from '../query-terms.ts'

/**
 * In a large scope, a word that the planner's statistics lack is counted this far. Alone it needs its
 * frequency only to choose tiers; beside others that also decides its share of the score.
 */
const COUNTED = { alone: 250, several: 1000 }
const ALL = 2 ** 31 - 1
const MOST_TERMS = 100
/** The share of rows that is taken to have some completion of one or two letters. */
const SHORT_STAR_SHARE = 0.3

/** BM25's IDF, to the two decimals that a cursor keeps. */
function idfOf(frequency: number, documents: number): number {
  const rows = Math.min(frequency, documents)
  return Math.max(
    Math.round(Math.log(1 + (documents - rows + 0.5) / (rows + 0.5)) * 100) / 100,
    0.01,
  )
}

/** Two for each term, from the rows in scope: as typed, and in any form. */
export async function measureIdfs(
  terms: readonly QueryTerm[],
  counter: DocumentCounter,
): Promise<number[]> {
  const { estimates } = counter
  // A scan reads every row anyway.
  const isExact = estimates.rows <= SMALL_SCOPE || !estimates.isIndexed
  const cap = isExact ? ALL : terms.length > 1 ? COUNTED.several : COUNTED.alone
  const counting = isExact ? counter.count('', ALL) : estimates.rows

  async function frequencies({ term, asTyped, isShort, ...forms }: QueryTerm): Promise<number[]> {
    if (isShortStar(term)) return Array<number>(2).fill((await counting) * SHORT_STAR_SHARE)
    // Many short starts are too costly to count with all their completions.
    const anyForm = isShort && terms.length > FEW_WORDS ? forms.matches : forms.anyForm
    const known = (isAnyForm: boolean): number | undefined =>
      isExact ? undefined : commonRows(estimates, term, isAnyForm)
    // The other forms add little to a word that many rows have, and cost more to count.
    const shortcut = isExact || asTyped === anyForm ? undefined : asTyped
    const counts = await Promise.all([
      known(false) ?? counter.count(asTyped, cap),
      known(true) ?? counter.count(anyForm, cap, { shortcut }),
    ])
    return counts.map((rows) => (rows === cap ? Math.max(cap, estimates.uncommon) : rows))
  }
  const [documents, all] = await Promise.all([
    counting,
    Promise.all(terms.slice(0, MOST_TERMS).map(frequencies)),
  ])
  return all.flat().map((rows) => idfOf(rows, documents))
}

export const withIdfs = (terms: readonly QueryTerm[], idfs: readonly number[]): WeightedTerm[] =>
  terms.slice(0, MOST_TERMS).map((term, at) => ({
    ...term,
    idf: { asTyped: idfs[2 * at] ?? 1, anyForm: idfs[2 * at + 1] ?? 1 },
  }))
