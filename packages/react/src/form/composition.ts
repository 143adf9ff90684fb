const AWAITS_CONVERSION = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Bopo}\uff00-\uffef' ]/u

/**
 * Whether an input method will yet turn this text into something else. Android composes every Latin
 * word, and that text is final. Pinyin is Latin too: its breaks give it away, or its user's languages.
 */
export function awaitsConversion(text: string, locale: string): boolean {
  return (
    AWAITS_CONVERSION.test(text) ||
    [locale, ...navigator.languages].some((language) => /^(zh|ja)\b/.test(language))
  )
}
