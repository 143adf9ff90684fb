import { compoundParts, splitWords, type Word } from '../words/split.ts'
import type { Term } from './tree.ts'

/** A longer run of Chinese, Japanese or Thai is taken for several words. */
const LONGEST_UNSPACED_WORD = 4
/** A word of more parts is a code, which nobody writes apart. */
const MOST_PARTS = 5

export function termOf(words: readonly Word[], more?: Partial<Term>): Term {
  return {
    kind: 'term',
    words: words.map(({ text }) => text),
    spellings: [],
    alternatives: [],
    start: words[0]?.start ?? 0,
    end: words.at(-1)?.end ?? 0,
    ...more,
  }
}

/** The words between two places of a text. */
export function wordsBetween(text: string, start: number, end: number): Word[] {
  return splitWords(text.slice(start, end)).map((word) => ({
    ...word,
    start: word.start + start,
    end: word.end + start,
  }))
}

/** Punctuation parts words, except inside a number such as 3.1.4, a code, and `O'Pond`. */
export function looseTerms(text: string, words: readonly Word[]): Term[] {
  const isLinked = (before: Word, after: Word): boolean =>
    /^[-_./&]$/.test(text.slice(before.end, after.start)) && !before.isUnspaced && !after.isUnspaced
  const codes = runsOf(words, isLinked).filter((run) => isCode(text, run))
  const runs = runsOf(
    words,
    (before, after) =>
      belongTogether(text, before, after) ||
      codes.some((code) => code.includes(before) && code.includes(after)),
  )
  return runs.flatMap((run) =>
    run[0]?.isUnspaced ? segmented(text, run).map((part) => termOf(part)) : spacedTerm(text, run),
  )
}

function runsOf(
  words: readonly Word[],
  areJoined: (before: Word, after: Word) => boolean,
): Word[][] {
  const runs: Word[][] = []
  for (const word of words) {
    const run = runs.at(-1)
    const last = run?.at(-1)
    if (run && last && areJoined(last, word)) run.push(word)
    else runs.push([word])
  }
  return runs
}

/** `Q&A`, `ZX81-C4` and `order-00123` are codes. `18-volt` and `well-known` are words. */
function isCode(text: string, run: readonly Word[]): boolean {
  const typed = text.slice(run[0]?.start, run.at(-1)?.end)
  if (run.length < 2) return false
  if (run.every((word) => /^\p{L}$/u.test(word.text))) return true
  return (
    /\d/.test(typed) &&
    (!/\p{Ll}{2}/u.test(typed) || /\d{4}|\b0\d|[a-z]\d|^[a-z]+-\d{3}/i.test(typed))
  )
}

function belongTogether(text: string, before: Word, after: Word): boolean {
  if (before.isUnspaced || after.isUnspaced)
    return before.isUnspaced === after.isUnspaced && before.end === after.start
  return /^(\d[.,:/^-]\d|\p{L}'\p{L})$/u.test(text.slice(before.end - 1, after.start + 1))
}

function spacedTerm(text: string, run: readonly Word[]): Term {
  const term = termOf(run)
  const typed = text.slice(term.start, term.end)
  if (typed.includes("'")) {
    // The short part of newt's or l'eau is grammar, which a row need not share.
    const longest = term.words.reduce((best, word) => (word.length > best.length ? word : best))
    return { ...term, words: [longest], spellings: [[term.words.join('')]] }
  }
  const parts = run.length === 1 ? compoundParts(typed) : []
  const words = splitWords(parts.join(' ')).map((word) => word.text)
  return parts.length > 1 && parts.length <= MOST_PARTS ? { ...term, spellings: [words] } : term
}

function segmented(text: string, run: readonly Word[]): (readonly Word[])[] {
  if (run.length <= LONGEST_UNSPACED_WORD) return [run]
  const { start, end } = termOf(run)
  const segments = new Intl.Segmenter('und', { granularity: 'word' }).segment(
    text.slice(start, end),
  )
  return Array.from(segments, ({ index, segment }) =>
    run.filter(
      (word) => word.start >= start + index && word.start < start + index + segment.length,
    ),
  ).filter((part) => part.length > 0)
}
