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

/** Starts the key of how a title's word sounds: `~akmdsn` for both `accommodation` and `acomodashun`. */
export const SOUNDS = '~'

/**
 * From words in lower case, each after a space, to their keys: the consonants as English sounds them.
 * PostgreSQL and JavaScript both run these replacements.
 */
export const SOUND_RULES: readonly (readonly [pattern: string, by: string])[] = [
  [' (?:k(?=n)|w(?=r)|p(?=[sn]))', ' '],
  ['t?ch(?!r)|c(?=[eiy])|t(?=i[aou]|ure)|z', 's'],
  ['ph|v', 'f'],
  ['gh(?![aeiou])', ''],
  ['d?j|dg', 'g'],
  ['x', 'ks'],
  ['[cq]', 'k'],
  [' [aeiou]', ' A'],
  ['[aeiouyhw]', ''],
  // Doubled letters. They are listed, since PostgreSQL is slow at back references.
  [Array.from('bdfgklmnprst', (letter) => `${letter}(?=${letter})`).join('|'), ''],
]

export function soundOf(word: string): string {
  return (
    SOUNDS +
    SOUND_RULES.reduce(
      (text, [pattern, by]) => text.replace(new RegExp(pattern, 'g'), by),
      ` ${word}`,
    ).trim()
  )
}
