// What counts as a word. PostgreSQL and JavaScript both read these classes, so a row and a query
// are split alike. They are part of stored columns: a change here makes users rebuild.

/** Parts two fields or items, so that no phrase runs across. It is a letter to every parser. */
export const GAP = 'ǂ'

/** Accents that compose with nothing, Hebrew and Arabic vowel points, and what cannot be seen. */
export const IGNORED: string = String.raw`[\u0001\u0002\u00ad\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u065f\u0670\u200b-\u200d\u2060\ufeff]`

const UNSPACED_MARKS = String.raw`\u0e31\u0e34-\u0e3a\u0e47-\u0e4e\u0eb1\u0eb4-\u0ebc\u0ec8-\u0ece\u102b-\u103e\u17b4-\u17d3`

/** Belong to words, though they are neither letters nor digits. */
export const MARKS: string = String.raw`\u0900-\u0963\u0981-\u0df3${UNSPACED_MARKS}`

/** One character of a script without spaces: Han, kana, Thai, Lao, Myanmar or Khmer. */
export const UNSPACED: string = String.raw`[\u0e01-\u0e30\u0e32\u0e40-\u0e46\u0e81-\u0eb0\u0eb2\u0ec0-\u0ec6\u1000-\u102a\u1780-\u17b3\u3005\u3041-\u3096\u30a1-\u30fa\u30fc\u3400-\u9fff𠀀-𱍊][${UNSPACED_MARKS}]*`

/** Normalizing would run these into the digits before them: 10¹⁸ is not 1018. */
export const RAISED: string = String.raw`([0-9])([\u00b2\u00b3\u00b9\u00bc-\u00be\u2070-\u2079\u2150-\u215f])`

export const ACCENTS: string = String.raw`[\u0300-\u036f]`

/** Letters that Unicode does not take apart, and how they are typed. */
export const TYPED_AS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ı: 'i',
  ς: 'σ',
}

/** Pictures, without skin tones. Only `stored: 'table'` has lexemes for them. */
export const EMOJI: string = String.raw`[\u231a-\u23ff\u2600-\u27bf\u2b50\u2b55🀀-🏺🐀-🫿]`
