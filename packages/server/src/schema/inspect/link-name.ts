import { inWords, plural, singular, stemOf } from './words.ts'

const FILLER = /^(to|and|has|x|link|map|rel|join|line|item)$/
const PERSON = /(user|person|member|employee|account|customer|contact)$/
const ROLE = /(er|or|ee|ant|ent)s?$/

const wordsOf = (name: string): string[] => inWords(name).split(' ').map(singular)

/**
 * A link's own name, such as `watchers` or `favorites`. Undefined for one that only joins the two
 * tables, such as `post_tags`, `taggings` or `_PostToTag`.
 */
export function linkName(
  names: Record<'own' | 'other' | 'link' | 'to', string>,
): string | undefined {
  const [own, other] = [wordsOf(names.own), wordsOf(names.other)]
  const isPlain = (word: string): boolean =>
    FILLER.test(word) || [...own, ...other].some((name) => word.startsWith(name))
  const stem = stemOf(names.to)
  if (stem && !wordsOf(stem).every(isPlain)) {
    return stem.endsWith('ed') ? `${stem} ${plural(other.join(' '))}` : plural(stem)
  }
  if (stem && names.own === names.other) return undefined
  const words = wordsOf(names.link)
  const rest = words.filter((word) => !isPlain(word)).join(' ')
  if (rest === '' || other.every((word) => words.includes(word))) return undefined
  // Watchers are an issue's users, and not a user's issues.
  return ROLE.test(rest) && !PERSON.test(other.join(' ')) ? undefined : plural(rest)
}
