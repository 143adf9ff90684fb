import type { FieldDescription } from '@qbe-kit/core'

type Symbols = Readonly<Record<'decimal' | 'group' | 'digits', string>>

function symbolsOf(locale: string): Symbols {
  const format = new Intl.NumberFormat(locale)
  const parts = format.formatToParts(1234567.5)
  const part = (type: string): string => parts.find((one) => one.type === type)?.value ?? ''
  const digits = Array.from({ length: 10 }, (_, digit) => format.format(digit)).join('')
  return { decimal: part('decimal'), group: part('group'), digits }
}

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
  const { decimal, group, digits } = symbolsOf(locale)
  const marked = Array.from(plain(text).trim(), (character) => {
    if (character === decimal) return '.'
    if (character === plain(group) || character === ' ') return '_'
    const digit = Array.from(digits).indexOf(character)
    return digit < 0 ? character : digit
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
  return String(value).replace('.', symbolsOf(locale).decimal)
}
