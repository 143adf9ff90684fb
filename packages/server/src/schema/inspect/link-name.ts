import { inWords, plural, singular, stemOf } from './words.ts'

const FILLER = /^(to|and|has|x|link|map|rel|join|line|item)$/
const PERSON = /(user|person|member|employee|account|customer|contact)$/
const ROLE = /(er|or|ee|ant|ent)s?$/

const wordsOf = (name: string): string[] => inWords(name).split(' ').map(singular)

/** `tags` for `post_tags` and `_PostToTag`, but `watchers` where the link has a name of its own. */
export function linkName(names: Record<'own' | 'other' | 'link' | 'to', string>): string {
  const [own, other] = [wordsOf(names.own), wordsOf(names.other)]
  const stem = stemOf(names.to)
  const isPlain = (word: string): boolean => FILLER.test(word) || [...own, ...other].includes(word)
  if (stem && !wordsOf(stem).every(isPlain)) return plural(stem)
  const linkWords = wordsOf(names.link)
  const rest = linkWords.filter((word) => !isPlain(word)).join(' ')
  // Watchers are an issue's users, and not a user's issues.
  const fits = ROLE.test(rest) === PERSON.test(other.join(' ')) || own.join() === other.join()
  const isNamed = rest !== '' && fits && !other.every((word) => linkWords.includes(word))
  return plural(isNamed ? rest : (stem ?? other.join(' ')))
}
