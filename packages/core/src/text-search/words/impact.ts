import { sql, type Fragment } from '@qbe-kit/sql'

/** How often a word occurs in a row, and how long the row is, in distinct lexemes. */
export interface Occurrences {
  readonly inTitle: Fragment
  /** Outside the `A` fields. One in `B` counts 3 times, and one in `C` twice. */
  readonly elsewhere: Fragment
  readonly titleLength: Fragment
  readonly length: Fragment
}

/**
 * What a word is worth in a row, from 0 to 1.25: BM25F's term weight, with k1 = 1.2 and b = 0.75,
 * and up to 0.25 more for a word of the title. The usual lengths are fixed, at 100 and 8 lexemes,
 * so that it depends on the row alone and can be stored.
 */
export function impact({ inTitle, elsewhere, titleLength, length }: Occurrences): Fragment {
  const title = sql`${inTitle} / (0.5 + ${titleLength} / 16::float8)`
  const body = sql`${elsewhere} / (0.25 + 0.0075::float8 * ${length})`
  return sql`(1.25 - 1.2 / (1.2 + 4 * ${title} + ${body}) - 0.25 / (1 + ${title}))`
}

/** The least impact of each level. They are closer at the top, where pages are decided. */
export const LEVELS: readonly number[] = [
  0.2, 0.32, 0.44, 0.55, 0.64, 0.72, 0.79, 0.86, 0.92, 0.97, 1.01, 1.04, 1.065, 1.085,
]

/** The lexeme that says at which level a row has a word: `#criver` for the third. */
export const levelPrefix = (level: number): string => `#${String.fromCharCode(97 + level)}`
