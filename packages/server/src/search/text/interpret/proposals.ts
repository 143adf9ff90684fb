import type { TextQuery, TextTerm } from '@qbe-kit/core'
import type { ParsedText, Phrase } from '../interpretation.ts'
import { variantsOf } from './variants.ts'

/** Another way in which rows might write one term, or several that follow each other. */
export interface Proposal {
  readonly terms: readonly TextTerm[]
  readonly words: Phrase
  /** It parts a word of letters alone, which can make real words by chance: `car pet`. */
  readonly isSplit?: boolean
}

/** A longer text is a sentence, and its other words carry it. */
const MOST_TERMS = 8
const MOST_PROPOSALS = 300
const LONGEST = { run: 5, joined: 24, acronym: 5, padded: 10, parts: 5 }
/** Fewer digits are a quantity, where spacing matters: 1/2 is not 12, and 3 5 is not 35. */
const FEWEST_DIGITS_OF_A_CODE = 6

const hasDigit = (text: string): boolean => /\d/.test(text)
const isThousands = (words: Phrase): boolean => /^[1-9]\d{0,2}( \d{3})+$/.test(words.join(' '))

/** Every way to cut a text into so many parts. */
function cuts(text: string, parts: number): string[][] {
  if (parts === 1) return [[text]]
  const heads = Array.from({ length: text.length - parts + 1 }, (_, at) => text.slice(0, at + 1))
  return heads.flatMap((head) =>
    cuts(text.slice(head.length), parts - 1).map((rest) => [head, ...rest]),
  )
}

/** The letters and digits of a code or a long number, with spaces anywhere. Fewer parts come first. */
function regrouped(whole: string): Phrase[] {
  const all: Phrase[] = []
  for (let parts = 1; parts <= LONGEST.parts && all.length < MOST_PROPOSALS / 2; parts++) {
    // A lone digit stands at an end, as a country's code or a check digit does.
    all.push(
      ...cuts(whole, parts).filter((words) =>
        words.slice(1, -1).every((word) => !/^\d$/.test(word)),
      ),
    )
  }
  return all
}

function padded(word: string): Phrase[] {
  const bare = word.replace(/^0+(?=\d)/, '')
  const lengths = Array.from({ length: LONGEST.padded }, (_, at) => at + 1)
  // 05 is more often the end of 1.05 than the number 5.
  return lengths
    .filter((length) => length === bare.length || length > Math.max(bare.length, 2))
    .map((length) => [bare.padStart(length, '0')])
}

function forms(words: Phrase, written: string): Phrase[] {
  const whole = words.join('')
  if (whole.length > LONGEST.joined) return []
  if (/^\d+$/.test(whole)) {
    if (whole.length >= FEWEST_DIGITS_OF_A_CODE && !/[:/]/.test(written))
      return [...(words.length === 1 ? padded(whole) : []), ...regrouped(whole)]
    if (words.length > 1) return isThousands(words) ? [[whole]] : []
    return [...padded(whole), ...[whole.split(/(?=(?:\d{3})+$)/)].filter(isThousands)]
  }
  if (!hasDigit(whole)) return words.length > 1 ? [[whole]] : []
  const isLong = whole.replace(/\D/g, '').length >= FEWEST_DIGITS_OF_A_CODE - 2
  const partsDigits = (phrase: Phrase): string => phrase.join(' ').replace(/(?<=\D) | (?=\D)/g, '')
  return regrouped(whole).filter((other) => isLong || partsDigits(other) === partsDigits(words))
}

function splits(word: string): Phrase[] {
  if (
    word.length < 3 ||
    word.length > LONGEST.joined ||
    !/^\p{L}+$/u.test(word) ||
    /[\ud800-\udfff]/.test(word)
  )
    return []
  return [
    ...(word.length > 3 ? cuts(word, 2) : []),
    ...(word.length <= LONGEST.acronym ? [Array.from(word)] : []),
  ]
}

/** The runs of wanted terms that follow each other in the text. */
function runsOf(query: TextQuery): TextTerm[][] {
  const isLoose = (member: TextQuery): member is TextTerm =>
    member.kind === 'term' && !member.isQuoted && member.completes !== 'star'
  if (query.kind === 'term') return isLoose(query) ? [[query]] : []
  if (query.kind === 'not') return []
  const lengths = Array.from(
    { length: query.kind === 'all' ? LONGEST.run - 1 : 0 },
    (_, at) => at + 2,
  )
  const longer = lengths.flatMap((length) =>
    query.members.slice(length - 1).map((_, at) => query.members.slice(at, at + length)),
  )
  return [...query.members.flatMap(runsOf), ...longer.filter((run) => run.every(isLoose))]
}

/** Spaces and punctuation inside a word, a code or a number may be elsewhere in the rows, or not there. */
export function proposeSpellings({ text, typed, query }: ParsedText): Proposal[] {
  if (text.analysis.wantedTerms(query).length > MOST_TERMS) return []
  const proposals = runsOf(query).flatMap((terms): Proposal[] => {
    const words = terms.flatMap((term) => term.words)
    const written = typed.slice(terms[0]?.start, terms.at(-1)?.end)
    const isCodePart = (word: string): boolean => word.length <= 2 || hasDigit(word)
    const isWorded = /^[\p{L}\p{M}\p{N}]+$/u.test(words.join(''))
    const isUnspaced = text.analysis.splitWords(written).some((word) => word.isUnspaced)
    if (!isWorded || (terms.length > 1 && isUnspaced)) return []
    // Of several terms, only the parts of a code may be grouped in any other way.
    const own = isUnspaced
      ? []
      : terms.length === 1 || words.every(isCodePart)
        ? forms(words, written)
        : terms.length === 2
          ? [[words.join('')]]
          : []
    const others = [...(terms.length === 1 ? variantsOf(words, written) : []), ...own]
    const parted = words.length === 1 && !isUnspaced ? splits(words.join()) : []
    const distinct = new Map(others.map((other) => [other.join(' '), other]))
    distinct.delete(words.join(' '))
    return [
      ...Array.from(distinct.values(), (other) => ({ terms, words: other })),
      ...parted.map((other) => ({ terms, words: other, isSplit: true })),
    ]
  })
  // A stable sort, so the cap drops the least likely of each kind.
  return proposals.sort((a, b) => a.words.length - b.words.length).slice(0, MOST_PROPOSALS)
}
