import type { TextQuery, TextTerm } from '@qbe-kit/core'
import type { Corrections, ParsedText } from '../interpretation.ts'
import { titleOf } from '../query-terms.ts'
import { anyOf, lexeme, startOf } from '../tsquery.ts'
import { slipsFrom, twoSlipsFrom } from './edits.ts'
import { spell } from './spell.ts'
import {
  EVERYTHING,
  finding,
  matching,
  NOTHING,
  type Probe,
  type DocumentCounter,
} from './document-counter.ts'
import { findExisting, wordSources, type Found, type WordSource } from './vocabulary.ts'

/** A word that rows do have is corrected only to one that this many times more rows have. */
const FAR_RARER = 20
/** Shorter words are a slip away from too many others. */
const SHORTEST = { absent: 3, rare: 5, start: 5, twoSlips: 6 }
const LONGEST = { oneSlip: 24, twoSlips: 16 }
/** The odds of a second slip, or of a slip in a word that is not finished. */
const FARTHER = 0.05
const MAX_CORRECTED = 4
const FINALISTS = 6
const COUNTED = 300

/** The most rows that a word can be in, and still be suspected of being a common typo. */
export const suspectRows = ({ estimates }: DocumentCounter): number =>
  Math.max(3, Math.round(estimates.rows / 10_000))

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
  parsed: ParsedText,
  counter: DocumentCounter,
  suspects: readonly (readonly [TextTerm, number])[],
): Promise<Corrections> {
  const corrections = new Map<string, string>()
  const rarestFirst = suspects.toSorted(([, a], [, b]) => a - b).slice(0, MAX_CORRECTED)
  const sources = suspects.length > 0 ? await wordSources(counter, parsed) : []
  for (const [term, rows] of rarestFirst) {
    const guesses = await guess(parsed, counter, sources, [term, rows])
    const best = await choose(parsed, counter, term, guesses, corrections)
    if (!best) continue
    const meant = await spell(counter, parsed.text, best)
    await parsed.lexicon.learn(counter.request, [meant])
    // A stop word is far more frequent than any real word near it, and is not what people seek.
    if (rows === 0 || !parsed.lexicon.isStopWord(meant)) corrections.set(term.words.join(), meant)
  }
  return corrections
}

type Candidate = Found & { readonly odds: number }

/** The likeliest words that exist. */
async function guess(
  { text }: ParsedText,
  counter: DocumentCounter,
  sources: readonly WordSource[],
  [term, rows]: readonly [TextTerm, number],
): Promise<Candidate[]> {
  const word = text.analysis.fold(term.words.join())
  const { length } = Array.from(word)
  if (length < (rows > 0 ? SHORTEST.rare : SHORTEST.absent) || length > LONGEST.oneSlip) return []
  const cap = Math.max(COUNTED, rows * FAR_RARER)
  async function existing(chances: Map<string, number>, isStart = false): Promise<Candidate[]> {
    const guesses: Candidate[] = []
    await counter.expect(anyOf(Array.from(chances.keys(), isStart ? startOf : lexeme)))
    for (const source of sources) {
      for (const found of await findExisting(counter, source, [...chances.keys()], {
        isStart,
        cap,
      })) {
        const odds = (chances.get(found.lexeme) ?? 0) * Math.sqrt(found.rows)
        if (found.rows >= rows * FAR_RARER) guesses.push({ ...found, odds })
      }
    }
    return guesses
  }

  const guesses = await existing(slipsFrom(word))
  // A spelling that hardly any row has may itself be a typo, so the search goes on.
  if (rows === 0 && guesses.every((found) => found.rows <= suspectRows(counter))) {
    const mayHaveTwo = length >= SHORTEST.twoSlips && length <= LONGEST.twoSlips
    const farther = [
      ...(mayHaveTwo ? await existing(twoSlipsFrom(word)) : []),
      ...(length >= SHORTEST.start && term.completes ? await existing(slipsFrom(word), true) : []),
    ]
    for (const found of farther) {
      if (guesses.every((other) => other.lexeme !== found.lexeme))
        guesses.push({ ...found, odds: found.odds * FARTHER })
    }
  }
  return guesses.sort(likeliestFirst).slice(0, FINALISTS)
}

const likeliestFirst = (a: Candidate, b: Candidate): number =>
  b.odds - a.odds || b.lexeme.length - a.lexeme.length || (a.lexeme < b.lexeme ? -1 : 1)

/** The other words decide: a guess gains by the rows that have them too, and by making a title. */
async function choose(
  parsed: ParsedText,
  counter: DocumentCounter,
  term: TextTerm,
  guesses: readonly Candidate[],
  earlier: Corrections,
): Promise<Candidate | undefined> {
  const { text, query } = parsed
  if (guesses.length < 2 && text.referred.length === 0) return guesses[0]
  const counts = await counter.count(
    guesses.flatMap(({ lexeme: meant, isStart }): [Probe, number][] => {
      const corrections = new Map([...earlier, [term.words.join(), meant]])
      const alone: TextTerm = { ...term, words: [meant], completes: isStart ? 'star' : undefined }
      const others = text.analysis.wantedTerms(query).length > 1
      return [
        // A word of a referred row counts only if a row in scope refers to it.
        [text.referred.length > 0 ? finding(text, alone) : EVERYTHING, 1],
        [others ? finding(text, withCorrections(query, corrections)) : NOTHING, COUNTED],
        [matching(lexeme(titleOf(parsed, corrections))), 1],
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
