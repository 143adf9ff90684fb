import type { FieldDescription } from '@qbe-kit/core'

/** One character of a number as the locale writes it. Engines keep the last locale's format. */
const characterOf = (number: number, at: number, locale: string): string =>
  Array.from(number.toLocaleString(locale)).at(at) as string

/** Full-width forms, the kinds of space and apostrophe, and direction marks. */
const plain = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replaceAll('’', "'")
    .replaceAll('−', '-')

/** `_` marks a group separator, which counts only where a group can end. */
const NUMBER = /^[+-]?(?=\.?\d)(\d*|[1-9]\d{0,2}(_\d{2,3})*_\d{3})(\.\d*)?(e[+-]?\d+)?$/i

/**
 * Reads a number as the locale writes it, and gives it as a URL does, with every digit. Blank text
 * gives `undefined`. Text that the locale leaves in doubt, like `1,5` in English, gives `NaN`.
 */
function parseNumber(text: string, locale: string): string | number | undefined {
  const digits = Array.from({ length: 10 }, (_, digit) => digit.toLocaleString(locale))
  const marked = Array.from(plain(text).trim(), (character) => {
    if (digits.includes(character)) return digits.indexOf(character)
    if (character === characterOf(1.5, 1, locale)) return '.'
    return character === ' ' || character === plain(characterOf(1e6, -4, locale)) ? '_' : character
  }).join('')
  if (marked === '') return undefined
  return NUMBER.test(marked) ? marked.replaceAll('_', '') : NaN
}

/** Whoever types `1.000` for a whole number in English means a thousand, not 1. */
export function parseNumberFor(
  { type }: FieldDescription,
  text: string,
  locale: string,
): string | number | undefined {
  const number = parseNumber(text, locale)
  return type.endsWith('int') && /\.0+$/.test(String(number)) ? NaN : number
}

/** The text that {@link parseNumber} reads back as this number. */
export function formatNumber(value: string | number | boolean, locale: string): string {
  return String(value).replace('.', characterOf(1.5, 1, locale))
}
