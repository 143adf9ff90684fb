import type { TextQuery } from '@qbe-kit/core'
import type { Decision, QueryTerm, ParsedText } from '../interpretation.ts'
import { isPlain, queryTermsOf, titleOf } from '../query-terms.ts'
import { allOf, anyOf, lexeme, startOf } from '../tsquery.ts'
import { correct, isCorrectable, suspectRows, withCorrections } from './correct.ts'
import { ENOUGH_ROWS, FEW_WORDS, longestBranch, relaxed, wordsAtOnce } from './relax.ts'
import {
  finding,
  matching,
  NOTHING,
  SMALL_SCOPE,
  type CappedCount,
  type Shortcut,
  type DocumentCounter,
} from './document-counter.ts'

export const AS_TYPED: Decision = { corrections: new Map(), relaxed: undefined }

/** In a longer text, a rare word is usually the point of it. */
const MOST_WORDS_TO_DOUBT = 6
const MOST_WORDS_TO_CHECK = 40
/** A word that finds this many rows is left as it is. */
const MOST_FOUND = 300
/** The levels from this one up hold few rows, and nearly every word that is in a title. */
const HIGH_LEVEL = 8

export async function decide(parsed: ParsedText, counter: DocumentCounter): Promise<Decision> {
  const { text, query, lexicon, typed } = parsed
  const { estimates, request } = counter
  const queryTerms = queryTermsOf(parsed, query)
  const mayRelax = text.relaxes && relaxed(query, lexicon) !== query
  // To whoever pasted it, an address is one word.
  const asked = Math.min(wordsAtOnce(query, lexicon), typed.split(/\s+/).length)
  const enough = asked > FEW_WORDS ? ENOUGH_ROWS : 1
  const rare = queryTerms.length <= MOST_WORDS_TO_DOUBT ? suspectRows(counter) : 0
  const isCommon = ({ asTyped }: QueryTerm): boolean =>
    estimates.rows > SMALL_SCOPE && estimates.common.has(asTyped)
  const doubted = queryTerms
    .filter(
      ({ term }) => text.corrects && isCorrectable(term) && !term.words.some(lexicon.isStopWord),
    )
    // The statistics are of the whole table, so they cannot vouch for a word inside a scope.
    .filter((word) => !(isCommon(word) && estimates.isIndexed && !request.scope))
    .slice(0, MOST_WORDS_TO_CHECK)
  if (!mayRelax && doubted.length === 0) return AS_TYPED

  const hasAll = (wanted: TextQuery): CappedCount => [
    finding(text, enough > 1 ? longestBranch(wanted, lexicon) : wanted),
    enough,
    wanted.kind === 'all' && isPlain(wanted)
      ? shortcutTo(parsed, counter, queryTermsOf(parsed, wanted))
      : undefined,
  ]
  const counts = await counter.count([
    mayRelax ? hasAll(query) : [NOTHING, 1],
    [doubted.length > 0 ? matching(lexeme(titleOf(parsed))) : NOTHING, 1],
    ...doubted.map((word) => asWritten(parsed, counter, word, rare + 1)),
  ])
  let [found = 0] = counts
  const isTitle = counts[1] === 1
  const unusual = doubted.filter((_, at) => !isTitle && (counts[at + 2] ?? 0) <= rare)
  // A typo can share its stem with a real word: goverment with governess.
  const finds = await counter.count(unusual.map(({ term }) => [finding(text, term), MOST_FOUND]))
  const suspects = unusual
    .map(({ term }, at) => [term, finds[at] ?? 0] as const)
    .filter(([, rows]) => rows < MOST_FOUND && (rows === 0 || rare > 0))
  const corrections = await correct(parsed, counter, suspects)
  if (mayRelax && found < enough && corrections.size > 0)
    [found = 0] = await counter.count([hasAll(withCorrections(query, corrections))])
  const isRelaxed = mayRelax && found < enough
  return { corrections, relaxed: isRelaxed ? (found === 0 ? 'none' : 'few') : undefined }
}

/** The rows with the word letter for letter, or with a completion. */
function asWritten(
  parsed: ParsedText,
  counter: DocumentCounter,
  word: QueryTerm,
  cap: number,
): CappedCount {
  const { start, term } = word
  const whole = lexeme(parsed.text.analysis.fold(term.words.join()))
  const probe = matching(start ? startOf(start) : whole)
  const isCostly = start !== undefined || counter.estimates.common.has(word.anyForm)
  return [probe, cap, isCostly ? shortcutTo(parsed, counter, [{ ...word, whole }]) : undefined]
}

/** Looking up every completion is what costs, so only those at high levels are asked for. */
function shortcutTo(
  { text, lexicon }: ParsedText,
  { estimates }: DocumentCounter,
  queryTerms: readonly QueryTerm[],
): Shortcut {
  const levels = text.hasLevels ? text.analysis.levels.slice(HIGH_LEVEL) : []
  const cheaply = ({ whole, start, isShort }: QueryTerm): string =>
    start && isShort && text.hasLevels
      ? anyOf([whole, lexeme(`^${start}`)])
      : anyOf([whole, ...(start ? levels.map(({ prefix }) => startOf(prefix + start)) : [])])
  const all = allOf(queryTerms.map(cheaply))
  // The index then walks the few rows with the first word in their title, and not all that have it.
  const [first = ''] = queryTerms[0]?.term.words ?? []
  const leading =
    queryTerms.length > 1 && anyOf(levels.map(({ prefix }) => lexeme(prefix + lexicon.root(first))))
  return {
    queries: [...(leading ? [allOf([leading, all])] : []), all],
    share: queryTerms.reduce(
      (share, { anyForm }) => (share * (estimates.common.get(anyForm) ?? 0)) / estimates.rows,
      1,
    ),
  }
}
