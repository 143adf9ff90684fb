import type { Reading } from '../interpret/interpret.ts'
import { titleLexeme, titleOf } from '../subject.ts'

/** The lexemes of rows whose title is what was typed. */
export interface Titles {
  readonly exact: string
  /** After corrections or synonyms, or with a compound written the other way. */
  readonly near: readonly string[]
  /** How a title starts that the last word is still being typed for. */
  readonly start: string | undefined
}

export function titlesOf(reading: Reading): Titles {
  const { text, corrected, corrections } = reading
  const { fold, wantedTerms } = text.analysis
  const terms = wantedTerms(corrected)
  const spelt = (choose: (term: (typeof terms)[number]) => readonly string[] | undefined): string =>
    titleLexeme(terms.flatMap((term) => choose(term) ?? term.words).map(fold))
  const withCorrections = titleOf(reading, corrections)
  return {
    exact: titleOf(reading),
    near: [
      withCorrections,
      spelt(() => undefined),
      spelt(({ spellings }) => spellings[0]),
      spelt(({ alternatives }) => alternatives[0]),
      withCorrections.replaceAll(' ', ''),
    ],
    start: terms.at(-1)?.completes ? withCorrections : undefined,
  }
}
