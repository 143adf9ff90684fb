import type { Decision, ParsedText, Phrase } from '../interpretation.ts'
import { anyOf, inOrder, lexeme, phrases } from '../tsquery.ts'
import { SMALL_SCOPE, type DocumentCounter } from './document-counter.ts'
import type { Proposal } from './proposals.ts'
import { commonRows } from './term-estimates.ts'

const COUNTED = 300
/** A split must have this share of the rows of the word itself, or of its rarer part if the word has none. */
const LEAST_SHARE = 0.1
/** Shorter parts stand side by side by chance, as in `is land`. */
const SHORTEST_PART = 3
const MOST_SPELLINGS = 8
/** Without an index, each proposal is tested on every row. */
const MOST_IN_A_LARGE_SCAN = 40
const LARGE_SCAN = 5000

/** Only the last word of a proposal may take another ending. */
export const proposalQuery = ({ lexicon, text }: ParsedText, { words }: Proposal): string =>
  inOrder([
    ...words.slice(0, -1).map((word) => lexeme(text.analysis.fold(word))),
    phrases([words.slice(-1)], lexicon),
  ])

/** The proposals that rows in scope confirm, by the place of each term that they stand for. */
export async function confirmSpellings(
  parsed: ParsedText,
  counter: DocumentCounter,
  proposals: readonly Proposal[],
): Promise<Decision['spellings']> {
  const { lexicon, text } = parsed
  const { estimates } = counter
  const rowsWith = (word: string): Promise<number> =>
    counter.count(phrases([[word]], lexicon), COUNTED)
  const isSlight = (word: string): boolean =>
    word.length < SHORTEST_PART || lexicon.isStopWord(word)

  function isWorthAsking({ terms, words, isSplit }: Proposal): boolean {
    const typed = terms.flatMap((term) => term.words)
    // `in to` is not `into`, and `a part` not `apart`.
    if (
      terms.length > 1 &&
      typed.some(({ length }) => length > 1) &&
      (typed.every(lexicon.isStopWord) || /^[ai]$/.test(typed[0] ?? ''))
    )
      return false
    if (!isSplit) return true
    const isCommon =
      estimates.rows > SMALL_SCOPE && terms.some((term) => commonRows(estimates, term))
    return (
      !isCommon &&
      !typed.some(lexicon.isStopWord) &&
      (words.length > 2 || !words.every(lexicon.isStopWord))
    )
  }

  async function isConfirmed(proposal: Proposal): Promise<boolean> {
    const { terms, words, isSplit } = proposal
    const counting = counter.count(proposalQuery(parsed, proposal), isSplit ? COUNTED : 1, {
      isUnlikely: true,
    })
    if (!isSplit) return (await counting) > 0
    const whole = lexeme(text.analysis.fold(terms[0]?.words.join() ?? ''))
    const [apart, joined] = await Promise.all([counting, counter.count(whole, COUNTED)])
    if (apart === 0 || apart < joined * LEAST_SHARE) return false
    if (!words.some(isSlight) || (words.length > 2 && joined === 0)) return true
    // `t shirt` is in a good share of the rows with `shirt`, and `canada a` in few of those with `canada`.
    await counter.expect(
      phrases(
        words.map((word) => [word]),
        lexicon,
      ),
    )
    const rarer = Math.min(...(await Promise.all(words.map(rowsWith))))
    return rarer < COUNTED ? apart >= rarer * LEAST_SHARE * 2 : apart === COUNTED
  }

  const isScarce = !estimates.isIndexed && estimates.rows > LARGE_SCAN
  const asked = proposals
    .filter(isWorthAsking)
    .slice(0, isScarce ? MOST_IN_A_LARGE_SCAN : undefined)
  const confirmed = await Promise.all(asked.map(isConfirmed))
  const spellings = new Map<number, Phrase[]>()
  for (const { terms, words } of asked.filter((_, at) => confirmed[at])) {
    for (const { start } of terms)
      spellings.set(start, [...(spellings.get(start) ?? []), words].slice(0, MOST_SPELLINGS))
  }
  return spellings
}

/** A tsquery for the rows that could confirm any of them. */
export const anyProposal = (parsed: ParsedText, proposals: readonly Proposal[]): string =>
  anyOf(proposals.map((proposal) => proposalQuery(parsed, proposal)))
