import { sql, type Fragment } from '@qbe-kit/sql'
import { isStopWord } from '../interpret/relax.ts'
import type { Interpretation } from '../interpretation.ts'
import { titleLexeme, titleOf } from '../query-terms.ts'
import { allOf, lexeme, startOf, tsquery } from '../tsquery.ts'

/** The lexemes of rows whose title is what was typed. */
export interface Titles {
  readonly exact: string
  /** After corrections or synonyms, or with a compound written the other way. */
  readonly near: readonly string[]
  /** The title has the same words, but in other forms: "Widgets" for `widget`. Over `overRow`. */
  readonly isSameStemmed: Fragment
  /** How a title starts that the last word is still being typed for. */
  readonly start: string | undefined
  /** A tsquery for titles that complete the last word, after a whole one that is no stop word. */
  readonly narrowStart: string | undefined
}

const MOST_STEMMED = 6

export function titlesOf(interpretation: Interpretation): Titles {
  const { text, corrected, corrections, replacements, lexicon } = interpretation
  const { fold, wantedTerms } = text.analysis
  const terms = wantedTerms(corrected)
  const spelt = (choose: (term: (typeof terms)[number]) => readonly string[] | undefined): string =>
    titleLexeme(terms.flatMap((term) => choose(term) ?? term.words).map(fold))
  const withCorrections = titleOf(interpretation, new Map([...corrections, ...replacements]))
  const start = terms.at(-1)?.completes ? withCorrections : undefined
  const isNarrow = terms.slice(0, -1).some((term) => !isStopWord(term, lexicon))
  return {
    exact: titleOf(interpretation),
    near: [
      withCorrections,
      spelt(() => undefined),
      spelt(({ spellings }) => spellings[0]),
      spelt(({ alternatives }) => alternatives[0]),
      withCorrections.replaceAll(' ', ''),
      spelt(({ spellings }) => spellings.at(-1)),
    ],
    isSameStemmed: sameStemmed(
      interpretation,
      terms.flatMap(({ words }) => words),
    ),
    start,
    narrowStart:
      start && isNarrow
        ? allOf([startOf(start), `!${lexeme(start)}`, `!${startOf(`${start} `)}`])
        : undefined,
  }
}

/** The words fill the first positions, and the next is a gap. Few rows get as far as that test. */
function sameStemmed({ lexicon }: Interpretation, words: readonly string[]): Fragment {
  const roots = words.map(lexicon.root)
  const [first] = roots
  if (first === undefined || roots.length > MOST_STEMMED) return sql`FALSE`
  // Stemmers also change a last letter, as in city and citi.
  const start = first.length > 3 ? Array.from(first).slice(0, -1).join('') : first
  const likely = allOf([startOf(titleLexeme([start])), ...roots.map((root) => `${lexeme(root)}:A`)])
  return sql`qbe_vector @@ ${tsquery(likely)} AND (
    SELECT count(*) FILTER (WHERE lexeme = (${roots}::text[])[at]) = ${roots.length} AND max(at) = ${roots.length}
    FROM (SELECT lexeme, unnest(positions) AS at FROM unnest(qbe_title)) AS qbe_places
    WHERE at <= ${roots.length + 1})`
}
