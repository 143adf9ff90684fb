const FULL_WIDTH_OFFSET = 0xfee0

/**
 * Undoes what keyboards and word processors do to text without being asked: curly quotes, odd
 * spaces, decomposed accents, full-width letters and digits. Criteria get this by themselves.
 *
 * @example
 * ```ts
 * import { cleanText } from '@qbe-kit/core'
 *
 * cleanText(' “newt” ４２ ') // '"newt" 42'
 * ```
 */
export function cleanText(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim()
  return text
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/[‘’‚‛]/g, "'")
    .replace(/[“”„‟＂]/g, '"')
    .replace(/[０-９Ａ-Ｚａ-ｚ]/g, narrow)
    .normalize()
    .trim()
}

/** A number or a date has no use for full-width punctuation either. */
export function cleanToken(text: string): string {
  return cleanText(text)
    .replace(/[！-～]/g, narrow)
    .replaceAll('−', '-')
}

function narrow(character: string): string {
  return String.fromCharCode(character.charCodeAt(0) - FULL_WIDTH_OFFSET)
}

/** Characters that PostgreSQL text cannot hold. */
export const UNSTORABLE: RegExp = /[\0\p{Surrogate}]/gu
