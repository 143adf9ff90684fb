/** `billing_postalCode` gives `billing postal code`, for the patterns that recognise a name. */
export const inWords = (name: string): string =>
  name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()

export const capitalized = (words: string): string => words.charAt(0).toUpperCase() + words.slice(1)

/** Matches a name that ends in one of these words, which are separated by `|`. */
export const ending = (choices: string): RegExp =>
  new RegExp(`(^| )(${choices.replace(/\s*\|\s*/g, '|')})( ?\\d+)?$`)

export function singular(name: string): string {
  if (/(ss|us|is|news|series)$/i.test(name)) return name
  return name
    .replace(/(p)eople$/i, '$1erson')
    .replace(/(?<!mov|cook)ies$/, 'y')
    .replace(/(?<=ss|x|ch|sh|stat[u]s)es$/, '')
    .replace(/(?<!s|statu)s$/, '')
}

export function plural(name: string): string {
  if (singular(name) !== name || /(news|series|staff|data|media)$/i.test(name)) return name
  if (/person$/i.test(name)) return name.replace(/erson$/, 'eople')
  return /(s|x|ch|sh)$/.test(name) ? `${name}es` : `${name.replace(/(?<![aeiou])y$/, 'ie')}s`
}

/** `genre` for `genre_id` and `genreId`. Undefined for a name that is no id of something. */
export const stemOf = (column: string): string | undefined =>
  (
    /^(.+?)(?:_(?:id|uuid|fk)|(?<=[a-z\d])(?:Id|ID)|_ID)$/.exec(column) ??
    /^(?:id|fk)_(.+)$/.exec(column)
  )?.[1]
