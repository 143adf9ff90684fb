import type { SearchedText, TextTerm } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { distance } from 'fastest-levenshtein'
import { assumedRare, firstRowsByIndex } from '../../planner/steering.ts'
import type { ParsedText } from '../interpretation.ts'
import { titleOf } from '../query-terms.ts'
import { sampleLexeme, soundOf } from '../table-lexemes.ts'
import { lexeme, tsquery } from '../tsquery.ts'
import { SMALL_SCOPE, type DocumentCounter } from './document-counter.ts'
import { slipsFrom, twoSlipsFrom } from './edits.ts'
import { anyOfGuesses, findExisting, type Guess, type Sources } from './existing.ts'
import { referredSources, THINNING, wholeIndex } from './word-source.ts'

/** A typed word that may be a slip. */
export interface Suspect {
  readonly term: TextTerm
  /** The rows that it finds as it is. */
  readonly rows: number
  /** Few rows have it, so a far more common word may be meant. */
  readonly isRare?: boolean
  /** It finds rows only as a start or by its stem, so a title that is a slip away may be meant. */
  readonly isUnwritten?: boolean
}

/** A word of the rows that a suspect may stand for. */
export interface Candidate {
  readonly lexeme: string
  readonly isStart: boolean
  /** Its chance as a slip, times the root of its rows. */
  readonly odds: number
  readonly rows: number
  /** It is one slip away. */
  readonly isNear: boolean
  /** Which of the references has it, or -1 for the rows' own words. */
  readonly reference: number
}

/** A word that rows do have is corrected only to one that this many times more rows have. */
const FAR_RARER = 20
/** Shorter words are a slip away from too many others. */
const SHORTEST = { absent: 3, rare: 5, start: 5, twoSlips: 6, sound: 5 }
const LONGEST = { oneSlip: 24, twoSlips: 16 }
/** The chance of a second slip, or of a slip in a word that is not finished. */
const FARTHER = 0.05
/** The chance of spelling by ear a word that is two letters away, and its factor for each further one. */
const BY_EAR = { chance: 0.03, perLetter: 0.35 }
const COUNTED = 300
const FINALISTS = 6
const TITLES_READ = 60
/** A word of one title is in about this many texts. */
const TEXTS_PER_TITLE = 10

/** The most rows that a word can be in, and still be suspected of being a common typo. */
export const suspectRows = ({ estimates }: DocumentCounter): number =>
  Math.max(3, Math.round(estimates.rows / 10_000))

const guessesOf = (chances: Map<string, number>, isStart: boolean, factor = 1): Guess[] =>
  Array.from(chances, ([lexeme, chance]) => ({ lexeme, isStart, chance: chance * factor }))

/** The likeliest words that exist. */
export async function findCandidates(
  parsed: ParsedText,
  counter: DocumentCounter,
  suspect: Suspect,
): Promise<Candidate[]> {
  const { text, query } = parsed
  const { term, rows, isRare, isUnwritten } = suspect
  const word = text.analysis.fold(term.words.join())
  const { length } = Array.from(word)
  if (length < SHORTEST.absent || length > LONGEST.oneSlip) return []
  const slips = slipsFrom(word)
  const root = parsed.lexicon.root(term.words.join())
  const isInflection = (other: string): boolean =>
    other.startsWith(root) && (other.startsWith(word) || word.startsWith(other))

  async function existing(guesses: readonly (Guess & { meant?: string })[]): Promise<Candidate[]> {
    await counter.expect(anyOfGuesses(guesses))
    const { words: source, request } = counter
    const sources = [
      {
        source,
        gate: request.scope ? wholeIndex(request, text) : source,
        thinned: thinning(text, counter),
      },
      ...referredSources(text, request.context).map((other) => ({ source: other, gate: other })),
    ]
    const cap = Math.max(COUNTED, isRare ? rows * FAR_RARER : 0)
    const found = await Promise.all(
      sources.map((each) => findExisting(counter, each, guesses, cap)),
    )
    return found.flatMap((all, at) =>
      all.map((each) => ({
        lexeme: each.meant ?? each.lexeme,
        isStart: each.isStart && term.completes !== undefined,
        odds: each.chance * Math.sqrt(each.meant ? each.rows * TEXTS_PER_TITLE : each.rows),
        rows: each.rows,
        isNear: slips.has(each.meant ?? each.lexeme),
        reference: at - 1,
      })),
    )
  }

  /** The whole text with this word changed is how some title starts. That also mends a slip in a short start. */
  function titleGuesses(): (Guess & { meant: string })[] {
    const terms = text.analysis.wantedTerms(query)
    if (!text.title || (terms.length < 2 && !isUnwritten)) return []
    const isStart = terms.length > 1 && terms.at(-1)?.completes !== undefined
    const [before = '', after = ''] = titleOf(parsed, new Map([[term.words.join(), '\0']])).split(
      '\0',
    )
    const others = guessesOf(slips, isStart).filter(
      (guess) => rows === 0 || !isInflection(guess.lexeme),
    )
    return others.map((guess) => ({
      ...guess,
      lexeme: before + guess.lexeme + after,
      meant: guess.lexeme,
    }))
  }

  if (rows > 0) {
    const [common, titles] = await Promise.all([
      existing(isRare && length >= SHORTEST.rare ? guessesOf(slips, false) : []),
      existing(isUnwritten ? titleGuesses() : []),
    ])
    return best([...common.filter((each) => each.rows >= rows * FAR_RARER), ...titles])
  }

  const near = [...guessesOf(slips, false), ...(term.completes ? titleGuesses() : [])]
  const mayHaveTwo = length >= SHORTEST.twoSlips && length <= LONGEST.twoSlips
  const farther = (): Guess[] => [
    ...(mayHaveTwo ? guessesOf(twoSlipsFrom(word), false, FARTHER) : []),
    ...(length >= SHORTEST.start && term.completes ? guessesOf(slips, true, FARTHER) : []),
  ]
  const byEar = length >= SHORTEST.sound ? soundingLike(parsed, counter, word) : []
  // A scan costs the same for all the guesses as for some.
  const [found, alike] = await Promise.all([
    existing(counter.estimates.isIndexed ? near : [...near, ...farther()]),
    byEar,
  ])
  // A spelling that hardly any row has may itself be a typo, so the search goes on.
  const isSettled = alike.length > 0 || found.some((each) => each.rows > suspectRows(counter))
  const more = counter.estimates.isIndexed && !isSettled ? await existing(farther()) : []
  return best([...found, ...alike, ...more])
}

/** By a sample's lexeme where rows have those, and else by a level that about as few of a word's rows reach. */
function thinning(
  { wordsTable, hasLevels, analysis }: SearchedText,
  { estimates }: DocumentCounter,
): Sources['thinned'] {
  if (!hasLevels || estimates.rows <= SMALL_SCOPE) return undefined
  if (wordsTable) return (query) => sql`'(' || ${query} || ${`)&${lexeme(sampleLexeme(THINNING))}`}`
  return (query) =>
    sql`regexp_replace(${query}, '(?<![^|])''', ${`'${analysis.levels.at(-4)?.prefix ?? ''}`}, 'g')`
}

const likeliestFirst = (a: Candidate, b: Candidate): number =>
  b.odds - a.odds || b.lexeme.length - a.lexeme.length || (a.lexeme < b.lexeme ? -1 : 1)

function best(candidates: readonly Candidate[]): Candidate[] {
  const sorted = candidates.toSorted(likeliestFirst)
  const isFirst = (each: Candidate): boolean =>
    sorted.find((other) => other.lexeme === each.lexeme && other.isStart === each.isStart) === each
  return sorted.filter(isFirst).slice(0, FINALISTS)
}

/** The words of titles that sound the same, which only a table of words has keys for. */
async function soundingLike(
  { text }: ParsedText,
  counter: DocumentCounter,
  word: string,
): Promise<Candidate[]> {
  if (
    !text.wordsTable ||
    !/^[a-z]+$/.test(word) ||
    (!counter.estimates.isIndexed && counter.estimates.rows > 5000)
  )
    return []
  const sound = soundOf(word)
  const { vector, rows } = counter.words
  const titles = sql`SELECT tsvector_to_array(ts_filter(${vector}, '{a}')) AS qbe_title ${rows(assumedRare(tsquery(lexeme(sound))))}`
  const found = await counter.request.query<{ word: string; rows: number }>(sql`
    SELECT word, count(*)::int AS rows FROM ${firstRowsByIndex(titles, TITLES_READ)} AS qbe_titles, unnest(qbe_title) AS word GROUP BY word`)
  return found
    .filter((each) => soundOf(each.word) === sound)
    .map((each) => ({ ...each, apart: distance(each.word, word) }))
    .filter(
      ({ word: meant, apart }) => apart > 0 && apart <= Math.max(meant.length, word.length) / 2,
    )
    .map(({ word: meant, rows: inTitles, apart }) => {
      const count = Math.min(inTitles * TEXTS_PER_TITLE, COUNTED)
      const odds = BY_EAR.chance * BY_EAR.perLetter ** Math.max(apart - 2, 0) * Math.sqrt(count)
      return {
        lexeme: meant,
        isStart: false,
        odds,
        rows: count,
        isNear: apart === 1,
        reference: -1,
      }
    })
}
