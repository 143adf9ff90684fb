import { readLines } from '../common/corpus.ts'
import { seeded, type Random } from '../common/random.ts'

/** What someone types to find the page with a title. */
export interface LookUp {
  readonly typed: string
  readonly title: string
}

const LETTERS = Array.from('abcdefghijklmnopqrstuvwxyz')
/** In a shorter word, one edit leaves too little to tell what was meant. */
const SHORTEST_MISTYPED = 4

export const exactTitles = (titles: readonly string[]): LookUp[] =>
  titles.map((title) => ({ typed: title, title }))

/** A letter dropped, added, replaced or swapped with the next, anywhere in the word. */
function mistype(word: string, random: Random): string {
  for (;;) {
    const at = random.below(word.length)
    const [before, letter, after] = [word.slice(0, at), word.charAt(at), word.slice(at + 1)]
    const edited = random.pick([
      before + after,
      before + letter + random.pick(LETTERS) + after,
      before + random.pick(LETTERS) + after,
      before + after.charAt(0) + letter + after.slice(1),
    ])
    if (edited.toLowerCase() !== word.toLowerCase()) return edited
  }
}

/** One edit in the longest word. */
export function withTypos(titles: readonly string[]): LookUp[] {
  const random = seeded(2)
  return titles.flatMap((title) => {
    const [longest] = [...title.matchAll(/\p{L}+/gu)].sort((a, b) => b[0].length - a[0].length)
    if (!longest || longest[0].length < SHORTEST_MISTYPED) return []
    const [before, after] = [longest.index, longest.index + longest[0].length]
    return {
      typed: title.slice(0, before) + mistype(longest[0], random) + title.slice(after),
      title,
    }
  })
}

/** The last word cut to four letters, for the titles that this changes. */
export const halfTyped = (titles: readonly string[]): LookUp[] =>
  titles
    .map((title) => ({ typed: title.replace(/(\p{L}{4})\p{L}+\P{L}?$/u, '$1'), title }))
    .filter(({ typed, title }) => typed !== title)

/** The lines of a list (wrong, a tab, right) whose right spelling is a title. */
export function misspelt(titles: readonly string[], file: string): LookUp[] {
  const byLowerCase = new Map(titles.map((title) => [title.toLowerCase(), title]))
  return readLines(file).flatMap((line) => {
    const [typed = '', right = ''] = line.split('\t')
    const title = byLowerCase.get(right.toLowerCase())
    return title === undefined ? [] : { typed, title }
  })
}

/** Both at once: one edit in the longest word, and then the last word cut to four letters. */
export function typoAndHalfTyped(titles: readonly string[]): LookUp[] {
  return withTypos(titles).flatMap(({ typed, title }) => {
    const [cut] = halfTyped([typed])
    // Where the cut takes the typo with it, or leaves four wrong letters and nothing else, it is left out.
    return cut && !title.startsWith(cut.typed) && cut.typed.length > 4
      ? { typed: cut.typed, title }
      : []
  })
}
