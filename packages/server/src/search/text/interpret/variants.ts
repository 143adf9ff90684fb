import type { Phrase } from '../interpretation.ts'

// The ways in which one word is written with other characters. They are proposals: rows confirm them.

/** Letters that keyboards and writers put for each other. */
const SAME_LETTERS: readonly (readonly string[])[] = [
  ['ا', 'أ', 'إ', 'آ'],
  ['ي', 'ی', 'ى'],
  ['ك', 'ک'],
  ['ه', 'ة', 'ۀ', 'ہ'],
  ['و', 'ؤ'],
  // Hindi's dot below is often left out.
  ...Array.from('कखगजडढफ', (letter) => [`${letter}\u093c`, letter]),
]
const LETTER = new RegExp(`${SAME_LETTERS.flat().join('|')}|.`, 'gu')
const MOST_VARIANTS = 96

/** The zero of ASCII, Arabic, Persian, Devanagari, Bengali and Thai digits. */
const ZEROS = [0x30, 0x660, 0x6f0, 0x966, 0x9e6, 0xe50]
const KATAKANA_OFFSET = 0x60
const APOSTROPHE = '\u02bc'

/** Korean writes these onto the noun before them. */
const PARTICLES =
  '이 가 은 는 을 를 의 에 에서 에게 께 한테 로 으로 와 과 도 만 부터 까지 보다 처럼 이나 나 이랑 랑 하고 에는 에도 에서는 에서도 으로는 로는 들 들이 들은 들을 들의 이다 입니다'.split(
    ' ',
  )

function withOtherLetters(word: string): string[] {
  return (word.match(LETTER) ?? []).reduce(
    (starts, letter) => {
      const others =
        SAME_LETTERS.find((same) => same.includes(letter))?.filter((other) => other !== letter) ??
        []
      return [letter, ...others]
        .flatMap((each) => starts.map((start) => start + each))
        .slice(0, MOST_VARIANTS)
    },
    [''],
  )
}

const withDigits = (word: string, zero: number): string =>
  word.replace(/\p{Nd}/gu, (digit) => {
    const code = digit.charCodeAt(0)
    const own = ZEROS.find((each) => code >= each && code < each + 10)
    return own === undefined ? digit : String.fromCharCode(zero + code - own)
  })

const shifted = (word: string, kana: RegExp, by: number): string =>
  word.replace(kana, (letter) => String.fromCharCode(letter.charCodeAt(0) + by))

function withParticles(word: string): string[] {
  if (!/^[가-힣]+$/.test(word)) return []
  const bare = PARTICLES.filter(
    (particle) => word.length > particle.length && word.endsWith(particle),
  )
  // Without its last syllable, a noun of two is mostly another noun, unless that is an object's particle.
  const nouns = bare
    .map((particle) => word.slice(0, -particle.length))
    .filter((noun) => noun.length > 1 || /[을를은는에]/.test(word.slice(1)))
  return [word, ...nouns].flatMap((noun) => [noun, ...PARTICLES.map((particle) => noun + particle)])
}

/** `written` is the term as it stands in the text. The result may hold the term's own words. */
export function variantsOf(words: Phrase, written: string): Phrase[] {
  const [word = ''] = words
  const each = (change: (word: string) => string): Phrase => words.map(change)
  const single =
    words.length === 1 && /\P{ASCII}/u.test(word)
      ? [...withOtherLetters(word), ...withParticles(word)]
      : []
  return [
    ...single.map((other) => [other]),
    ...ZEROS.map((zero) => each((one) => withDigits(one, zero))),
    each((one) => shifted(one, /[ぁ-ゖ]/g, KATAKANA_OFFSET)),
    each((one) => shifted(one, /[ァ-ヶ]/g, -KATAKANA_OFFSET)),
    ...(/^\p{L}+'\p{L}+$/u.test(written) ? [[written.toLowerCase().replace("'", APOSTROPHE)]] : []),
    ...(word.includes(APOSTROPHE) ? [word.split(APOSTROPHE).filter(Boolean)] : []),
  ].filter(({ length }) => length > 0)
}
