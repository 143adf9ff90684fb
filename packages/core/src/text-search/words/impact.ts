import { sql, type Fragment } from '@qbe-kit/sql'

/** How often a word occurs in a row, and how long the row is, in distinct lexemes. */
export interface Occurrences {
  readonly inTitle: Fragment
  /** Outside the `A` fields. One in `B` counts 3 times, and one in `C` twice. */
  readonly elsewhere: Fragment
  readonly titleLength: Fragment
  readonly length: Fragment
}

/** BM25's k1: how soon more uses of a word stop adding to its weight. 1.2 is the usual choice. */
const K1 = 1.2

/**
 * BM25F's fields. `b`, from 0 to 1, is how far a long field counts against a word. The average
 * lengths are fixed, in distinct lexemes, so that a weight depends on its row alone and can be stored.
 */
const TITLE = { weight: 4, b: 0.5, averageLength: 8 }
const BODY = { b: 0.75, averageLength: 100 }

/** The most that a word gains on top for being in the title, which k1 would otherwise flatten. */
const TITLE_BONUS = 0.25

/**
 * What a word is worth in a row, from 0 to 1.25: BM25F's tf / (k1 + tf), where each field adds
 * weight * uses / (1 - b + b * length / averageLength) to tf, and then the title's bonus.
 * Stored columns are named after this SQL, so neither it nor the numbers can change.
 */
export function impact({ inTitle, elsewhere, titleLength, length }: Occurrences): Fragment {
  const n = (value: number): Fragment => sql.raw(String(value))
  const title = sql`${inTitle} / (${n(1 - TITLE.b)} + ${titleLength} / ${n(TITLE.averageLength / TITLE.b)}::float8)`
  const body = sql`${elsewhere} / (${n(1 - BODY.b)} + ${n(BODY.b / BODY.averageLength)}::float8 * ${length})`
  // Each x / (k + x) is written as 1 - k / (k + x), which names x once.
  const saturation = sql`${n(K1)} / (${n(K1)} + ${n(TITLE.weight)} * ${title} + ${body})`
  return sql`(${n(1 + TITLE_BONUS)} - ${saturation} - ${n(TITLE_BONUS)} / (1 + ${title}))`
}

/** The least impact of each level. They are closer at the top, where pages are decided. */
export const LEVELS: readonly number[] = [
  0.2, 0.32, 0.44, 0.55, 0.64, 0.72, 0.79, 0.86, 0.92, 0.97, 1.01, 1.04, 1.065, 1.085,
]

/** The lexeme that says at which level a row has a word: `#criver` for the third. */
export const levelPrefix = (level: number): string => `#${String.fromCharCode(97 + level)}`
