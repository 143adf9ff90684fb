import { ACCENTS, EMOJI, GAP, IGNORED, MARKS, RAISED, TYPED_AS, UNSPACED } from './characters.ts'

// The analysis of analysis.ts, for typed text and for marking. A property test holds them together.

/** A word in lower case, with its accents, and where it stands in the text. */
export interface Word {
  readonly text: string
  readonly start: number
  readonly end: number
  /** It is one character of a script without spaces. */
  readonly isUnspaced: boolean
}

const LETTER = String.raw`(?!${UNSPACED})[\p{L}\p{Nd}${MARKS}]`
/** Subscripts, and the superscripts of units, which normalizing makes plain digits: H₂O, km². */
const LOWERED = String.raw`(?:[\u2080-\u2089]|(?<=\p{L})[²³])`
// PostgreSQL's parser takes 1e5 for a number, whatever follows it.
const WORD = String.raw`(${UNSPACED})|(?<!_)([A-Za-z])(?:(\+\+)|#(?!${LETTER}))|\d+[Ee]\d+|(?:${LETTER}${IGNORED}*${LOWERED}*)+`
const JOINT =
  /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=[A-Za-z])(?=\d)|(?<=\d)(?=[A-Za-z])/u
/** So many characters always fit a lexeme. */
const MAX_LENGTH = 500

const everywhere = (pattern: string): RegExp => new RegExp(pattern, 'gu')
const [words, ignored, raised, accents] = [WORD, IGNORED, RAISED, ACCENTS].map(everywhere) as [
  RegExp,
  RegExp,
  RegExp,
  RegExp,
]
const isAscii = (text: string): boolean => /^[ -~]*$/.test(text)

const emoji = everywhere(EMOJI)

export const isEmoji = (word: string): boolean => word.search(emoji) === 0

export const findEmoji = (text: string): Word[] =>
  Array.from(text.matchAll(emoji), ({ 0: found, index }) => ({
    text: found,
    start: index,
    end: index + found.length,
    isUnspaced: false,
  }))

export function normalized(text: string): string {
  return isAscii(text) ? text : text.replace(raised, '$1 $2').normalize('NFKC').replace(ignored, '')
}

export function splitWords(text: string): Word[] {
  return Array.from(text.matchAll(words), ({ 0: whole, 1: unspaced, 2: name, 3: plus, index }) => {
    const word = name ? name + (plus ? 'plusplus' : 'sharp') : whole.slice(0, MAX_LENGTH)
    return {
      text: normalized(word)
        .toLowerCase()
        .replace(ignored, '')
        .replace(/\p{Cs}/u, ''),
      start: index,
      end: index + whole.length,
      isUnspaced: unspaced !== undefined,
    }
  }).filter((word) => word.text !== GAP)
}

/** `PondLogger` has two parts, and so have `XMLParser` and `10kg`. */
export const compoundParts = (word: string): string[] => word.split(JOINT)

export function fold(word: string): string {
  if (isAscii(word)) return word
  const bare = word.normalize('NFD').replace(accents, '').normalize()
  return Array.from(bare, (letter) => TYPED_AS[letter] ?? letter).join('')
}
