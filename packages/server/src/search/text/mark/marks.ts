import type { TextTerm } from '@qbe-kit/core'
import type { ParsedText } from '../interpretation.ts'
import type { Placed } from './find-words.ts'
import { formsOf } from '../query-terms.ts'

/** A stretch of text that one of the query's terms matches. */
export interface Mark {
  readonly start: number
  readonly end: number
  readonly term: number
}

export function lexemesOf({ lexicon }: ParsedText, terms: readonly TextTerm[]): string[] {
  return [...new Set(terms.flatMap((term) => formsOf(term).flat()).flatMap(lexicon.lexemes))]
}

/** In the order of the text. `words` are those that could match, with their stems learnt. */
export function findMarks(
  { lexicon, text: { analysis } }: ParsedText,
  terms: readonly TextTerm[],
  text: string,
  words: readonly Placed[],
  isTitle: boolean,
): Mark[] {
  const places = new Map<string, number[]>()
  words.forEach((word, at) => {
    const others = places.get(word.text)
    if (others) others.push(at)
    else places.set(word.text, [at])
  })
  const isSame = (wanted: string, word: string): boolean =>
    lexicon.lexemes(wanted).some((lexeme) => lexicon.lexemes(word).includes(lexeme))

  /** Where a phrase ends that has its first word at this place. */
  function endOf(rest: readonly string[], at: number): number | undefined {
    const { end } = words[at] as Placed
    const [wanted] = rest
    if (wanted === undefined) return end
    // Other readings of a word are listed after it, so the next word can be a few places on.
    for (let next = at + 1; next < Math.min(at + 8, words.length); next++) {
      const { start, text: word } = words[next] as Placed
      const follows =
        start >= end && start - end < 20 && !/[\p{L}\p{N}·]/u.test(text.slice(end, start))
      if (follows && isSame(wanted, word)) return endOf(rest.slice(1), next)
    }
    return undefined
  }

  const marks: Mark[] = analysis
    .findEmoji(terms.some((term) => analysis.findEmoji(term.words.join()).length > 0) ? text : '')
    .flatMap(({ text: picture, start, end }) => {
      const term = terms.findIndex(({ words }) => words.join() === picture)
      return term < 0 ? [] : { start, end, term }
    })
  terms.forEach((sought, term) => {
    const start = analysis.fold(sought.words.join(''))
    const completes =
      sought.completes === 'star' || (sought.completes && (isTitle || start.length > 2))
    for (const [word, found] of places) {
      const forms = formsOf(sought).filter(([first = '']) =>
        sought.isExact ? analysis.fold(first) === analysis.fold(word) : isSame(first, word),
      )
      const isCompound =
        sought.also !== undefined &&
        (analysis.fold(word).startsWith(start) ||
          lexicon
            .lexemes(word)
            .some((whole) =>
              lexicon.lexemes(sought.words.join()).some((part) => whole.endsWith(part)),
            ))
      if (isCompound || (completes && analysis.fold(word).startsWith(start))) forms.push([word])
      for (const form of forms) {
        for (const at of found) {
          const end = endOf(form.slice(1), at)
          if (end !== undefined) marks.push({ start: (words[at] as Placed).start, end, term })
        }
      }
    }
  })
  return marks.sort((a, b) => a.start - b.start || b.end - a.end)
}
