/** From a rare word to a very common one: as typed, and in FTS5's syntax. */
export const QUERIES: readonly (readonly [typed: string, fts5: string])[] = [
  ['volcano', 'volcano'],
  ['river', 'river'],
  ['city', 'city'],
  ['world war', 'world war'],
  ['united states', 'united states'],
  ['roman empire', 'roman empire'],
  ['river or city or water', 'river OR city OR water'],
  // No row has all of these. FTS5 is spared the stop words.
  [
    'why did ancient farmers build canals near desert rivers',
    'ancient OR farmers OR build OR canals OR near OR desert OR rivers',
  ],
]

export const COMMON_WORD = 'city'

/** Each is searched for after every letter. The last four have a typo. */
export const TYPED = [
  'roman empire',
  'united states',
  'the second world war',
  'city of london',
  'solar system',
  'species of birds',
  'goverment',
  'atlantic ocaen',
  'frnech revolution',
  'populaton of china',
]

/** Rare and common words, several words, and starts. */
export const SPELT_RIGHT = [
  'volcano',
  'salamander',
  'island',
  'city',
  'south africa',
  'roman empire',
  'second world war',
  'sou',
  'volc',
  'united sta',
]

export const WITH_TYPOS = [
  'goverment',
  'volcnao',
  'atlantic ocaen',
  'britsh goverment',
  'acomodashun',
]
