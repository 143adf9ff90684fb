import type { TextQuery, TextTerm } from '@qbe-kit/core'
import { titleOf, type Subject } from '../subject.ts'
import { lexeme } from '../tsquery.ts'
import { slipsFrom, twoSlipsFrom } from './edits.ts'
import { EVERYTHING, finding, matching, NOTHING, type Probe, type Survey } from './survey.ts'
import { findExisting, spell, wordSources, type Found } from './vocabulary.ts'

/** Typed words, and the spellings that are searched for as well. */
export type Corrections = ReadonlyMap<string, string>

/** A word that rows do have is corrected only to one that this many times more rows have. */
const FAR_RARER = 20
/** Shorter words are a slip away from too many others. */
const SHORTEST = { absent: 3, rare: 5, start: 5, twoSlips: 6 }
const LONGEST = { oneSlip: 24, twoSlips: 16 }
const MAX_CORRECTED = 4
const FINALISTS = 6
const COUNTED = 300

/** The most rows that a word can be in, and still be suspected of being a common typo. */
export const rarity = ({ outlook }: Survey): number =>
  Math.max(3, Math.round(outlook.rows / 10_000))

export const isCorrectable = ({ words, isQuoted, completes }: TextTerm): boolean =>
  !isQuoted &&
  completes !== 'star' &&
  words.length === 1 &&
  /^[\p{L}\p{M}]{3,}$/u.test(words.join())

export function withCorrections(query: TextQuery, corrections: Corrections): TextQuery {
  if (query.kind === 'not') return query
  if (query.kind !== 'term')
    return {
      ...query,
      members: query.members.map((member) => withCorrections(member, corrections)),
    }
  const meant = isCorrectable(query) ? corrections.get(query.words.join()) : undefined
  return meant ? { ...query, alternatives: [...query.alternatives, [meant]] } : query
}

/** Corrects the words that no row has or few rows have, given with their counts. */
export async function correct(
  subject: Subject,
  survey: Survey,
  suspects: readonly (readonly [TextTerm, number])[],
): Promise<Corrections> {
  const corrections = new Map<string, string>()
  const rarestFirst = suspects.toSorted(([, a], [, b]) => a - b).slice(0, MAX_CORRECTED)
  for (const [term, rows] of rarestFirst) {
    const guesses = await guess(subject, survey, term, rows)
    const best = await choose(subject, survey, term, guesses, corrections)
    if (best) corrections.set(term.words.join(), await spell(survey, subject.text, best))
  }
  return corrections
}

type Guess = Found & { readonly odds: number }

/** Words that exist, by the fewest slips that give any. */
async function guess(
  { text }: Subject,
  survey: Survey,
  term: TextTerm,
  rows: number,
): Promise<Guess[]> {
  const word = text.analysis.fold(term.words.join())
  const { length } = Array.from(word)
  if (length < (rows > 0 ? SHORTEST.rare : SHORTEST.absent) || length > LONGEST.oneSlip) return []
  const isAbsent = rows === 0
  const rounds = [
    { slips: slipsFrom, isStart: false },
    isAbsent &&
      length >= SHORTEST.twoSlips &&
      length <= LONGEST.twoSlips && { slips: twoSlipsFrom, isStart: false },
    isAbsent && length >= SHORTEST.start && term.completes && { slips: slipsFrom, isStart: true },
  ]
  const cap = Math.max(COUNTED, rows * FAR_RARER)
  for (const { slips, isStart } of rounds.filter((round) => !!round)) {
    const chances = slips(word)
    const guesses: Guess[] = []
    for (const source of wordSources(survey, text)) {
      for (const found of await findExisting(survey, source, [...chances.keys()], {
        isStart,
        cap,
      })) {
        const odds = (chances.get(found.lexeme) ?? 0) * Math.sqrt(found.rows)
        if (found.rows >= rows * FAR_RARER) guesses.push({ ...found, odds })
      }
    }
    if (guesses.length > 0) return guesses.sort(likeliestFirst).slice(0, FINALISTS)
  }
  return []
}

const likeliestFirst = (a: Guess, b: Guess): number =>
  b.odds - a.odds || b.lexeme.length - a.lexeme.length || (a.lexeme < b.lexeme ? -1 : 1)

/** The other words decide: a guess gains by the rows that have them too, and by making a title. */
async function choose(
  subject: Subject,
  survey: Survey,
  term: TextTerm,
  guesses: readonly Guess[],
  earlier: Corrections,
): Promise<Guess | undefined> {
  const { text, query } = subject
  if (guesses.length < 2 && text.referred.length === 0) return guesses[0]
  const counts = await survey.count(
    guesses.flatMap(({ lexeme: meant, isStart }): [Probe, number][] => {
      const corrections = new Map([...earlier, [term.words.join(), meant]])
      const alone: TextTerm = { ...term, words: [meant], completes: isStart ? 'star' : undefined }
      const others = text.analysis.wantedTerms(query).length > 1
      return [
        // A word of a referred row counts only if a row in scope refers to it.
        [text.referred.length > 0 ? finding(text, alone) : EVERYTHING, 1],
        [others ? finding(text, withCorrections(query, corrections)) : NOTHING, COUNTED],
        [matching(lexeme(titleOf(subject, corrections))), 1],
      ]
    }),
  )
  return guesses
    .map((each, at) => {
      const [isReached = 0, together = 0, isTitle = 0] = counts.slice(at * 3)
      return {
        ...each,
        odds: each.odds * isReached * (1 + 30 * Math.sqrt(together)) * (isTitle ? 30 : 1),
      }
    })
    .filter(({ odds }) => odds > 0)
    .sort(likeliestFirst)[0]
}
