import { FEW_WORDS } from '../interpret/relax.ts'
import type { Interpretation, WeightedTerm } from '../interpretation.ts'
import { allOf, anyOf, lexeme, startOf, typedForms } from '../tsquery.ts'
import { prefersTyped, sharesOf, type Share } from './score.ts'
import { titlesOf } from './titles.ts'

// A stored vector says at which level of impact its row has each word that stands out. So a tsquery
// can ask for the rows whose words are together worth at least so much, and the index finds them.

/** One way for a row to have a term. */
interface Grade {
  /** Rows at this grade, and not at a better one. */
  readonly query: string
  readonly worth: number
  /** A guess at the share of all rows that it holds. */
  readonly share: number
}

/** By the number of terms: the levels that are told apart. Each more multiplies the query's size. */
const LEVELS_TOLD_APART: Partial<Record<number, number[]>> = {
  2: [12, 11, 10, 8, 5],
  3: [9, 4],
  4: [7],
}
/** With more terms than that, a row must instead have one of them at this level. */
const LEADING_LEVEL = 7
const MAX_TERMS = 8
/** The impact of a word that a row has, but at no level that is told apart. */
const MENTIONED = 0.4
/** Each level holds about this share of the rows that the one below it does. */
const THINNING = 0.6
/** Completions must stand this many levels higher, since the word as typed goes before them. */
const HEAD_START = 2
/** In a relaxed search of a few words, one more word outweighs any impact. */
const ONE_MORE_WORD = 2
/** An IDF of 8 is one row in 3,000. */
const RARE = 8
/** A word in more than a third of the rows tells none of them apart. */
const UBIQUITOUS = 1

export class ImpactThresholds {
  readonly #terms: readonly (readonly Grade[])[]
  readonly #always: string
  readonly #leading: string

  constructor(interpretation: Interpretation, weighted: readonly WeightedTerm[]) {
    const all = sharesOf(interpretation, weighted)
    const telling = all.filter(({ idf }) => idf.asTyped >= UBIQUITOUS)
    const terms = (telling.length > 0 ? telling : all.slice(-1))
      .toSorted((a, b) => b.share.asTyped - a.share.asTyped)
      .slice(0, MAX_TERMS)
    this.#terms = terms.map((term) => gradesOf(interpretation, term, terms))
    const leading = terms.length > 4 ? interpretation.text.analysis.levels.slice(LEADING_LEVEL) : []
    this.#leading = anyOf(
      leading.flatMap(({ prefix }) =>
        terms.flatMap((term) => rootsOf(interpretation, term).map((root) => lexeme(prefix + root))),
      ),
    )
    const { exact, near, narrowStart } = titlesOf(interpretation)
    // These are few, and rank first whatever their levels.
    const isRareAsTyped = terms.some((term) => prefersTyped(term) && isRare(term))
    const hasAll = isRareAsTyped || interpretation.relaxed === 'few'
    this.#always = anyOf([
      ...[exact, ...near].map(lexeme),
      narrowStart ?? '',
      hasAll ? allOf(weighted.map(({ asTyped }) => asTyped)) : '',
    ])
  }

  /** Worths to ask for, highest first, each with a guess at the share of rows that reach it. */
  thresholds(): { least: number; share: number }[] {
    const combined = this.#terms.reduce(
      (before, grades) =>
        before.flatMap((sum) =>
          grades.map(({ worth, share }) => ({
            least: sum.least + worth,
            share: sum.share * share,
          })),
        ),
      [{ least: 0, share: 1 }],
    )
    const growth = this.#terms.length === 1 ? 1.2 : 2
    const thresholds: { least: number; share: number }[] = []
    let share = 0
    for (const sum of combined.sort((a, b) => b.least - a.least)) {
      share += sum.share
      const least = Math.floor(sum.least * 10_000) / 10_000
      if (least > 0 && share > growth * (thresholds.at(-1)?.share ?? 0))
        thresholds.push({ least, share })
    }
    return thresholds
  }

  /** The tsquery for rows whose words are worth at least this much. */
  reaching(least: number): string {
    return anyOf([this.#always, allOf([this.#leading, this.#from(0, least) ?? ''])])
  }

  /** Empty if any row will do, and undefined if none can. */
  #from(at: number, least: number): string | undefined {
    const grades = this.#terms[at]
    if (!grades) return least <= 0 ? '' : undefined
    // Grades that need the same of the other terms share one branch.
    const branches = new Map<string, string[]>()
    for (const { query, worth } of grades) {
      const rest = this.#from(at + 1, least - worth)
      if (rest === undefined) break
      branches.set(rest, [...(branches.get(rest) ?? []), query])
    }
    const written = Array.from(branches, ([rest, own]) =>
      allOf([own.includes('') ? '' : anyOf(own), rest]),
    )
    return written.length === 0 ? undefined : written.includes('') ? '' : anyOf(written)
  }
}

const isRare = ({ idf }: WeightedTerm): boolean => idf.asTyped > RARE

/** Levels are of single words. A phrase is judged by its longest, which is likely its rarest. */
function rootsOf({ lexicon }: Interpretation, { term }: WeightedTerm): string[] {
  return [...typedForms(term), ...term.alternatives].map((words) =>
    lexicon.root(words.reduce((a, b) => (b.length > a.length ? b : a))),
  )
}

/** So many rows have the words as typed that no completion can reach the first pages. */
function isTypedOften(terms: readonly WeightedTerm[]): boolean {
  const idf = terms.reduce((sum, term) => sum + term.idf.asTyped, 0)
  return terms.some(prefersTyped) && idf <= RARE
}

/** Best first. The last has an empty query if a row need not have the term. */
function gradesOf(interpretation: Interpretation, own: Share, terms: readonly Share[]): Grade[] {
  const { text, lexicon, relaxed, corrected } = interpretation
  const { levels } = text.analysis
  const { term, start, share, idf } = own
  const isAlone = terms.length === 1
  const isOptional =
    relaxed !== undefined ||
    corrected.kind !== 'all' ||
    corrected.members.some(({ kind }) => kind === 'any')
  const headStart = prefersTyped(own) && !isRare(own) ? HEAD_START : 0
  const completes = isAlone || !isTypedOften(isOptional ? [own] : terms)

  function atLevel(level: number): string {
    const [same, higher] = [levels[level], levels[level + headStart]]
    return anyOf([
      ...rootsOf(interpretation, own).map((root) => lexeme((same?.prefix ?? '') + root)),
      start && higher && completes ? startOf(higher.prefix + start) : '',
    ])
  }

  // Beside other words, one or two letters have too many completions to tell by level.
  const isByTitle = own.isShort && text.title !== undefined
  const told = isAlone
    ? levels.map((_, at) => at).reverse()
    : isByTitle
      ? []
      : (LEVELS_TOLD_APART[terms.length] ?? [])
  const present = Math.exp(-idf.anyForm)
  const forHaving = relaxed && terms.length <= FEW_WORDS ? ONE_MORE_WORD : 0
  const grades = told.map((level, at): Grade => {
    const above = told[at - 1] ?? levels.length
    const span = Array.from({ length: above - level }, (_, more) => level + more)
    const middle = levels[Math.floor((level + Math.min(above, level + 4) - 1) / 2)]?.least ?? 0
    return {
      query: anyOf(span.map(atLevel)),
      worth: forHaving + share.asTyped * middle,
      share: present * (THINNING ** (level + 1) - (at > 0 ? THINNING ** (above + 1) : 0)),
    }
  })
  if (isAlone) return grades
  // All the completions of a longer start are too many to look up, so only levels find those.
  const forms = [...typedForms(term), ...term.alternatives]
  const mentioned = anyOf([
    ...forms.map((words) => allOf(words.map((word) => lexeme(lexicon.root(word))))),
    isByTitle ? lexeme(`^${start ?? ''}`) : '',
  ])
  grades.push({ query: mentioned, worth: forHaving + share.asTyped * MENTIONED, share: present })
  return isOptional ? [...grades, { query: '', worth: 0, share: 1 - present }] : grades
}
