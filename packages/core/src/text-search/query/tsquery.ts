import { sql, type Fragment } from '@qbe-kit/sql'
import { folded, isSimple, UNICODE } from '../words/analysis.ts'
import { fold, isEmoji } from '../words/split.ts'
import { allTerms, isTerm, type Phrase, type Term, type TextQuery } from './tree.ts'

// Everything about a query's words is constant, so the planner reduces this SQL to plain tsqueries.
// Words hold only letters and digits, and need no quoting inside one.

/** How one helper's rows have their words. */
export interface Vocabulary {
  /** What {@link foldingFor} gives for the query. */
  readonly fold: (query: Fragment) => Fragment
  readonly language: Fragment
  /** The tsquery for the completions of a last word of one or two letters. */
  readonly shortStart: (letters: string) => Fragment
}

/** A start of up to this many letters has a large part of all words as its completions. */
const SHORT_START = 2

const ALPHABETS = [
  'abcdefghijklmnopqrstuvwxyz',
  'абвгдежзиклмнопрстуфхцчшщъыьэюя',
  'αβγδεζηθικλμνξοπρστυφχψω',
]

export const isShort = ({ words }: Term): boolean =>
  Array.from(words.join('')).length <= SHORT_START

/** Stemmers need accents, so a query loses them last, as a row does. */
export const foldedQuery = (query: Fragment): Fragment =>
  sql`${folded(sql`((${query})::text ${UNICODE})`)}::tsquery`

/** Most queries have no accents to lose, and these two configurations add none. */
export function foldingFor(language: Fragment, query: TextQuery): Vocabulary['fold'] {
  const words = allTerms(query)
    .flatMap((term) => [term.words, ...term.spellings, ...term.alternatives, [term.also ?? '']])
    .flat()
  const isPlain =
    /^'(simple|english)'$/.test(language.inline()) && words.every((word) => fold(word) === word)
  return isPlain ? (wanted) => sql`(${wanted})` : foldedQuery
}

const written = (text: string): Fragment => sql`to_tsquery('simple', ${text})`

export const stemsOf = ({ language }: Vocabulary, words: Phrase, operator = ' | '): Fragment =>
  sql`to_tsquery(${language}, ${words.join(operator)})`

export const anyWord = (vocabulary: Vocabulary, words: Phrase): Fragment =>
  sql`(${written(words.join(' | '))} || ${stemsOf(vocabulary, words)})`

/** `run` is also a lexeme of "running", but there a longer one stands at the same position. */
export function asWritten(word: string): string {
  const letters = Array.from(ALPHABETS.find((all) => all.includes(fold(word).slice(-1))) ?? '')
  const longer = letters.map((letter) => `${word}${letter}:*`).join('|')
  return longer ? `(${word} <0> !(${longer}))` : word
}

/** Only positions tell whether a row has it, and the index has none. */
export const needsPositions = ({ language }: Vocabulary, term: Term): boolean =>
  term.words.length > 1 || (term.isExact === true && !isSimple(language))

/** All the forms of a term. With `isLoose`, its own words may stand anywhere. */
export function anyForm(vocabulary: Vocabulary, term: Term, isLoose = false): Fragment {
  const { words, completes, also } = term
  const last = words.at(-1) ?? ''
  if (isEmoji(last)) return sql`${last}::tsquery`
  if (term.isExact) {
    const isPlain = isLoose || isSimple(vocabulary.language)
    return written((isPlain ? words : words.map(asWritten)).join(isLoose ? ' & ' : ' <-> '))
  }
  const each = (phrase: Phrase): Fragment[] => phrase.map((word) => anyWord(vocabulary, [word]))
  const inOrder = (parts: Fragment[], isOwn = false): Fragment =>
    sql`(${(isLoose && isOwn ? sql` && ` : sql` <-> `).join(parts)})`

  const forms = [words, ...term.spellings, ...term.alternatives]
  const singles = forms.flatMap((form) => (form.length === 1 ? form : []))
  const queries = forms
    .filter(({ length }) => length > 1)
    .map((form) => inOrder(each(form), form === words))
  if (singles.length > 0) queries.push(anyWord(vocabulary, singles))
  if (completes === 'last' && words.length === 1 && isShort(term))
    queries.push(vocabulary.shortStart(last))
  else if (completes)
    queries.push(inOrder([...each(words.slice(0, -1)), written(`${last}:*`)], true))
  if (also) queries.push(sql`${also}::tsquery`)
  return sql`(${sql` || `.join(queries)})`
}

const mayBeStopWord = (member: TextQuery): member is Term =>
  isTerm(member) &&
  member.isStopWord !== false &&
  !member.isQuoted &&
  member.completes !== 'star' &&
  member.words.length === 1 &&
  !member.words.some(isEmoji)

/**
 * The members of a group that count, each with the condition under which it does not after all.
 * Stop words are passed over, unless they are all that is wanted.
 */
export function tellingMembers(
  vocabulary: Vocabulary,
  { kind, members }: Exclude<TextQuery, Term>,
): { member: TextQuery; unless?: Fragment }[] {
  const wanted = members.filter((member) => member.kind !== 'not')
  const mayAllBe = wanted.every(mayBeStopWord)
  if (
    kind === 'any' ||
    wanted.length < 2 ||
    (mayAllBe && wanted.every(({ isStopWord }) => isStopWord))
  )
    return members.map((member) => ({ member }))
  const hasMore = mayAllBe
    ? sql` AND numnode(${stemsOf(
        vocabulary,
        wanted.flatMap(({ words }) => words),
      )}) > 0`
    : sql``
  return members.flatMap((member) => {
    if (!mayBeStopWord(member)) return { member }
    return member.isStopWord
      ? []
      : { member, unless: sql`(numnode(${stemsOf(vocabulary, member.words)}) = 0${hasMore})` }
  })
}

/**
 * The query as one tsquery that an index can look up, if there is one. With `isLoose`, it may also
 * match rows that the query does not.
 */
export function asTsquery(
  vocabulary: Vocabulary,
  query: TextQuery,
  isLoose = false,
): Fragment | undefined {
  if (isTerm(query))
    return isLoose || !needsPositions(vocabulary, query)
      ? anyForm(vocabulary, query, isLoose)
      : undefined
  const { kind } = query

  const members = tellingMembers(vocabulary, query)
  const said = members.flatMap(({ member, unless }) => {
    const own = asTsquery(vocabulary, member, isLoose && kind !== 'not')
    return own ? { own, unless, member } : []
  })
  const isWhole = said.length === members.length
  // Were only stop words left, the tsquery would be empty and match nothing.
  const mayLeaveOut = isLoose && kind === 'all' && said.some(({ unless }) => !unless)
  if (said.length === 0 || !(isWhole || mayLeaveOut)) return undefined
  // A stop word's stems are an empty tsquery, which is nothing to && and ||.
  const parts = said.map(({ own, unless, member }) =>
    unless
      ? sql`CASE WHEN ${unless} THEN ${stemsOf(vocabulary, (member as Term).words)} ELSE ${own} END`
      : own,
  )
  const joined = sql`(${(kind === 'all' || kind === 'not' ? sql` && ` : sql` || `).join(parts)})`
  return kind === 'not' ? sql`(!! ${joined})` : joined
}
