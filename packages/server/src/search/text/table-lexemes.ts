// The lexemes that a row has only with `stored: 'table'`, for those who write them and those who read.

/** One row in 2 has the first, half of those the second too, and so on. */
export const SAMPLE_SHARES: readonly number[] = [2, 4, 8, 16, 32, 64, 128, 256, 512, 1024]
export const sampleLexeme = (share: number): string => `%${share}`

/** Starts a long word written backwards, so that the index finds it by its end. */
export const REVERSED = '<'
export const SHORTEST_COMPOUND = 6

/** These languages write `network printer` as one word, whose last part says what it is. */
export const hasCompounds = (language: string): boolean =>
  /german|dutch|danish|norwegian|swedish|finnish|estonian|hungarian/i.test(language)
