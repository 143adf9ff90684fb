const ALPHABETS = [
  'abcdefghijklmnopqrstuvwxyz',
  'абвгдежзийклмнопрстуфхцчшщъыьэюя',
  'αβγδεζηθικλμνξοπρστυφχψω',
]
/** Letters that are mistaken for each other by their sound. */
const SOUND_ALIKE = ['aeiouy', 'csk', 'sz', 'mn', 'dt', 'gj', 'аоеияы', 'ιηυε', 'οω']
const KEYBOARD = ['qwertyuiop', 'asdfghjkl', 'zxcvbnm']

/**
 * How likely each slip is, beside the others. A letter can be left out in one way only, but a
 * wrong letter is one of many, so `beavr` is more likely `beaver` than `bear`.
 */
const CHANCE = { leftOut: 1, swapped: 1, doubled: 1, alike: 0.4, beside: 0.15, any: 0.04 }
/** People seldom get the first letter wrong. */
const AT_THE_START = 0.3

const areBeside = (a: string, b: string): boolean =>
  KEYBOARD.some((row) => row.includes(a + b) || row.includes(b + a))

/** Every word that one slip could have turned into this one, with the chance of that slip. */
export function slipsFrom(word: string, isLikelyOnly = false): Map<string, number> {
  const letters = Array.from(word)
  const alphabets = ALPHABETS.filter((all) => letters.some((letter) => all.includes(letter)))
  const alphabet = new Set(alphabets.join('') + word)
  const slips = new Map<string, number>()

  for (let at = 0; at <= letters.length; at++) {
    const [before = '', here = '', after = ''] = [letters[at - 1], letters[at], letters[at + 1]]
    const head = letters.slice(0, at).join('')
    const edit = (removed: string, added: string, chance: number): void => {
      const meant = head + added + word.slice(head.length + removed.length)
      slips.set(meant, Math.max(slips.get(meant) ?? 0, chance * (at === 0 ? AT_THE_START : 1)))
    }
    const alike = here ? SOUND_ALIKE.filter((group) => group.includes(here)).join('') : ''
    const strayChance = alike.includes('a') || areBeside(here, before) ? CHANCE.beside : CHANCE.any
    edit(here, '', here === before ? CHANCE.doubled : strayChance)
    edit(here + after, after + here, CHANCE.swapped)
    for (const letter of isLikelyOnly ? before + (alphabet.has('a') ? 'aeiu' : '') : alphabet)
      edit('', letter, CHANCE.leftOut)
    for (const letter of isLikelyOnly || !here ? alike : alphabet)
      edit(
        here,
        letter,
        alike.includes(letter)
          ? CHANCE.alike
          : areBeside(letter, here)
            ? CHANCE.beside
            : CHANCE.any,
      )
  }
  slips.delete(word)
  return slips
}

/** Spellings of one English sound, which people who spell by ear put for each other. */
const SAME_SOUND = [
  'f ph gh',
  'k c ck ch qu',
  's c sc ce se',
  'shun tion sion cian',
  'sh ti ci ch ss',
  'j g dg ge',
  'x cks ks cs cc',
  'kw qu',
  'ite ight',
  'er ar or re our ure',
  'el le al',
  'ee ea ie ei',
  'oo ew ou u',
  'o oa ow ough',
  'a ai ay eigh',
  'r wr rh',
  'n kn gn',
  'w wh',
  'm mb mn',
  'cher ture',
  'us ous',
].map((group) => group.split(' '))
const BY_SOUND = 0.5

/** The word with one sound spelt another way. */
function respelt(word: string): [string, number][] {
  return SAME_SOUND.flatMap((group) =>
    group.flatMap((typed) =>
      Array.from(word.matchAll(new RegExp(typed, 'g'))).flatMap(({ index }) =>
        group
          .filter((meant) => meant !== typed)
          .map((meant): [string, number] => [
            word.slice(0, index) + meant + word.slice(index + typed.length),
            BY_SOUND,
          ]),
      ),
    ),
  )
}

/** The likeliest are enough: each costs a look-up in the index. */
const MOST_WITH_TWO = 2500

/** The same for two slips, of the kinds that people make who are unsure of a spelling. */
export function twoSlipsFrom(word: string): Map<string, number> {
  const slips = new Map<string, number>()
  for (const [between, first] of [...slipsFrom(word, true), ...respelt(word)]) {
    slips.set(between, Math.max(slips.get(between) ?? 0, first))
    for (const [meant, second] of slipsFrom(between, true)) {
      slips.set(meant, Math.max(slips.get(meant) ?? 0, first * second))
    }
  }
  slips.delete(word)
  return new Map([...slips].sort((a, b) => b[1] - a[1]).slice(0, MOST_WITH_TWO))
}
