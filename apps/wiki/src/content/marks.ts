/** Scripts that put no spaces between words. */
const unspaced = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ー`
const letter = String.raw`(?![${unspaced}])[\p{L}\p{M}\p{Nd}]`

export const isUnspaced = (word: string): boolean => new RegExp(`^[${unspaced}]`, 'u').test(word)

/** A text's different words. `PondLogger` is a word, and so are `Pond` and `Logger`. */
export function wordsOf(text: string): string[] {
  const whole = new Set(text.match(new RegExp(`[${unspaced}]+|(?:${letter})+`, 'gu')))
  return [...new Set([...whole].flatMap((word) => [word, ...word.split(/(?<=\p{Ll})(?=\p{Lu})/u)]))]
}

/** A pattern for `split`, which then gives these words, from `wordsOf`, at its odd places. */
export function markPattern(words: readonly string[]): RegExp | undefined {
  const hump = String.raw`(?<=\p{Ll})(?=\p{Lu})`
  const longestFirst = words.toSorted((one, other) => other.length - one.length)
  const spaced = longestFirst.filter((word) => !isUnspaced(word)).join('|')
  const choices = [
    ...(spaced ? [`(?:(?<!${letter})|${hump})(?:${spaced})(?:(?!${letter})|${hump})`] : []),
    ...longestFirst.filter(isUnspaced),
  ]
  return choices.length > 0 ? new RegExp(`(${choices.join('|')})`, 'u') : undefined
}
