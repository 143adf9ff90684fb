import type { TextQuery, TextTerm } from '@qbe-kit/core'
import type { Decision, ParsedText, QueryTerm } from '../interpretation.ts'
import { isPlain, queryTermsOf, titleOf } from '../query-terms.ts'
import { allOf, anyOf, lexeme, startOf } from '../tsquery.ts'
import { suspectRows, type Suspect } from './candidates.ts'
import { chooseCorrections, type Choice } from './correct.ts'
import { SMALL_SCOPE, type DocumentCounter, type Hints } from './document-counter.ts'
import { ENOUGH_ROWS, FEW_WORDS, longestBranch, relaxed, wordsAtOnce } from './relax.ts'
import { isCorrectable } from './rewrite.ts'
import { commonRows } from './term-estimates.ts'

/** In a longer text, a rare word is usually the point of it. */
const MOST_WORDS_TO_DOUBT = 6
/** With references, each word has long SQL of its own, so no more are checked than are doubted. */
const MOST_WORDS_TO_CHECK = 40
/** A word that finds this many rows is left as it is. */
const MOST_FOUND = 250
/** The levels from this one up hold few rows, and nearly every word that is in a title. */
const HIGH_LEVEL = 8

/** The rows that must have all the words, for the query to stay as it is. */
function enoughRows({ typed, lexicon }: ParsedText, query: TextQuery): number {
  // To whoever pasted it, an address is one word.
  return Math.min(wordsAtOnce(query, lexicon), typed.split(/\s+/).length) > FEW_WORDS
    ? ENOUGH_ROWS
    : 1
}

function countWithAll(
  parsed: ParsedText,
  counter: DocumentCounter,
  query: TextQuery,
): Promise<number> {
  const enough = enoughRows(parsed, query)
  const wanted = enough > 1 ? longestBranch(query, parsed.lexicon) : query
  if (wanted.kind !== 'all' || !isPlain(wanted) || parsed.text.referred.length > 0)
    return counter.count(wanted, enough)
  const terms = queryTermsOf(parsed, wanted)
  return counter.count(allOf(terms.map(({ matches }) => matches)), enough, {
    ...hintsFor(parsed, counter, terms),
    isDecisive: true,
  })
}

export async function decideRelaxing(
  parsed: ParsedText,
  counter: DocumentCounter,
  query: TextQuery,
): Promise<Decision['relaxed']> {
  if (!parsed.text.relaxes || relaxed(query, parsed.lexicon) === query) return undefined
  const found = await countWithAll(parsed, counter, query)
  return found >= enoughRows(parsed, query) ? undefined : found === 0 ? 'none' : 'few'
}

/** The rows that have a word letter for letter, the same with its completions, and all that it finds. */
interface Presence {
  readonly term: TextTerm
  readonly asWritten: number
  readonly asStart: number
  readonly found: number
}

/** What the rows have of each word that could be a slip. */
export async function readPresence(
  parsed: ParsedText,
  counter: DocumentCounter,
  query: TextQuery,
): Promise<Presence[]> {
  const { text, lexicon } = parsed
  const { estimates, request } = counter
  // The statistics are of the whole table, so they cannot vouch for a word inside a scope.
  const vouches = (name: string): boolean =>
    estimates.rows > SMALL_SCOPE &&
    estimates.isIndexed &&
    !request.scope &&
    estimates.common.has(name)
  const doubted = queryTermsOf(parsed, query)
    .filter(
      ({ term }) =>
        text.corrects &&
        isCorrectable(term) &&
        !term.words.some(lexicon.isStopWord) &&
        !vouches(`=${term.words.join()}`),
    )
    .slice(0, text.referred.length > 0 ? MOST_WORDS_TO_DOUBT : MOST_WORDS_TO_CHECK)
  const cap = suspectRows(counter) + 1

  const reading = Promise.all(
    doubted.map(async (queryTerm) => {
      const { term, start, anyForm, asTyped } = queryTerm
      const written = lexeme(text.analysis.fold(term.words.join()))
      const { shortcut, share } = hintsFor(parsed, counter, [{ ...queryTerm, whole: written }])
      const isCommon =
        commonRows(estimates, term, true) !== undefined && estimates.rows > SMALL_SCOPE
      const [asWritten, asStart, found] = await Promise.all([
        counter.count(written, cap),
        vouches(`${term.words.join()}*`)
          ? cap
          : start
            ? counter.count(startOf(start), cap, { shortcut, share })
            : 0,
        // A typo can share its stem with a real word: goverment with governess.
        text.referred.length > 0
          ? counter.count(term, MOST_FOUND)
          : isCommon
            ? MOST_FOUND
            : counter.count(anyForm, MOST_FOUND, { shortcut: start && asTyped }),
      ])
      return { term, asWritten, asStart: Math.max(asStart, asWritten), found }
    }),
  )
  // The counter keeps it for when a word proves doubtful.
  const [presence] = await Promise.all([
    reading,
    doubted.length > 0 && readContext(parsed, counter, query),
  ])
  return presence
}

/** `spellings` are those that rows have confirmed: a word that rows write another way is no slip. */
export async function decideCorrections(
  parsed: ParsedText,
  counter: DocumentCounter,
  query: TextQuery,
  presence: readonly Presence[],
  spellings: Decision['spellings'],
): Promise<Choice> {
  const terms = queryTermsOf(parsed, query).map(({ term }) => term)
  const rare = terms.length <= MOST_WORDS_TO_DOUBT ? suspectRows(counter) : 0
  const doubted = presence.filter(
    ({ term, asWritten }) => !spellings.has(term.start) && asWritten <= rare,
  )
  if (doubted.length === 0) return []
  const isSeveral = query.kind === 'all' && terms.length > 1
  const [isTitle, together] = await readContext(parsed, counter, query)
  if (isTitle) return []

  const suspects = doubted.flatMap(({ term, asWritten, asStart, found }): Suspect[] => {
    // Rows that have the typed words together show that they were meant.
    if (together > 0 && asStart > 0) return []
    if (found === 0) return [{ term, rows: 0 }]
    const isRare = asStart <= rare && found < MOST_FOUND && rare > 0
    const isUnwritten =
      asWritten === 0 && (isSeveral ? together === 0 || asStart === 0 : asStart === 0)
    return isRare || isUnwritten ? [{ term, rows: found, isRare, isUnwritten }] : []
  })
  const isAbsent = (term: TextTerm): boolean =>
    !spellings.has(term.start) &&
    presence.some((each) => each.term.start === term.start && each.found === 0)
  const sound = isSeveral
    ? terms.filter((term) => !isAbsent(term) && query.members.includes(term))
    : []
  return suspects.length > 0 ? chooseCorrections(parsed, counter, suspects, sound) : []
}

/** Whether the text is some row's title, and how many rows have its several words together. */
function readContext(
  parsed: ParsedText,
  counter: DocumentCounter,
  query: TextQuery,
): Promise<[number, number]> {
  const isSeveral = query.kind === 'all' && queryTermsOf(parsed, query).length > 1
  return Promise.all([
    counter.count(lexeme(titleOf(parsed)), 1, { isUnlikely: true }),
    isSeveral ? countWithAll(parsed, counter, query) : 0,
  ])
}

/** Looking up every completion is what costs, so only those at high levels are asked for first. */
function hintsFor(
  { text, lexicon }: ParsedText,
  { estimates }: DocumentCounter,
  terms: readonly QueryTerm[],
): Hints {
  const levels = text.hasLevels ? text.analysis.levels.slice(HIGH_LEVEL) : []
  const cheaply = ({ whole, matches, start, isShort }: QueryTerm): string =>
    start && !isShort
      ? anyOf([whole, ...levels.map(({ prefix }) => startOf(prefix + start))])
      : matches
  const shares = terms.map(({ term }) => (commonRows(estimates, term, true) ?? 0) / estimates.rows)
  // The index then walks the few rows with the first word in their title, and not all that have it.
  const [first = ''] = terms[0]?.term.words ?? []
  const areCommon = terms.length > 1 && shares.every((share) => share > 0)
  const leading = areCommon
    ? anyOf(levels.map(({ prefix }) => lexeme(prefix + lexicon.root(first))))
    : ''
  const isWorthIt = estimates.rows > SMALL_SCOPE && (leading || terms.some(({ start }) => start))
  return {
    shortcut: isWorthIt ? allOf([leading, ...terms.map(cheaply)]) : undefined,
    share: shares.reduce((product, share) => product * share, 1),
  }
}
