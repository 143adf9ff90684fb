import { EVERYTHING, matching, type Probe, type Survey } from '../interpret/survey.ts'
import type { Sought } from '../subject.ts'

/** A sought term with its inverse document frequency, as BM25 has it. */
export interface Weighted extends Sought {
  readonly rarity: { readonly asTyped: number; readonly anyForm: number }
}

/** In a scope of up to this many rows, words are counted exactly, so nothing outside it has a say. */
const SMALL_SCOPE = 20_000
/** In a larger one, a word that the planner's statistics lack is counted this far. */
const COUNTED = 1000
const MAX_COUNTED_TERMS = 200

const rounded = (value: number): number => Math.max(Math.round(value * 100) / 100, 0.01)

/** Takes the rarities from the rows in scope, or else from those that a cursor has pinned. */
export async function weigh(
  sought: readonly Sought[],
  source: Survey | readonly number[],
): Promise<Weighted[]> {
  const terms = sought.slice(0, MAX_COUNTED_TERMS)
  const rarities = 'outlook' in source ? await measure(terms, source) : source
  return terms.map((term, at) => ({
    ...term,
    rarity: { asTyped: rarities[2 * at] ?? 1, anyForm: rarities[2 * at + 1] ?? 1 },
  }))
}

async function measure(terms: readonly Sought[], survey: Survey): Promise<number[]> {
  const { outlook } = survey
  const isSmall = outlook.rows <= SMALL_SCOPE
  const queries = terms.flatMap(({ asTyped, anyForm }) => [asTyped, anyForm])
  const unknown = [...new Set(queries)].filter((query) => isSmall || !outlook.common.has(query))
  const cap = isSmall ? SMALL_SCOPE : COUNTED
  const everything: [Probe, number][] = isSmall ? [[EVERYTHING, Number.MAX_SAFE_INTEGER]] : []
  const counts = await survey.count([
    ...unknown.map((query): [Probe, number] => [matching(query), cap]),
    ...everything,
  ])
  const all = counts[unknown.length] ?? outlook.rows
  return queries.map((query) => {
    const counted = counts[unknown.indexOf(query)]
    const guessed = counted === cap ? Math.max(cap, outlook.uncommon) : counted
    const rows = Math.min(guessed ?? outlook.common.get(query) ?? 0, all)
    return rounded(Math.log(1 + (all - rows + 0.5) / (rows + 0.5)))
  })
}
