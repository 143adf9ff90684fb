import type { TextQuery } from '@qbe-kit/core'
import { soughtIn, titleOf, type Subject } from '../subject.ts'
import { lexeme } from '../tsquery.ts'
import { correct, isCorrectable, rarity, withCorrections, type Corrections } from './correct.ts'
import { ENOUGH_ROWS, FEW_WORDS, longestBranch, relaxed, wordsAtOnce } from './relax.ts'
import { finding, matching, NOTHING, type Probe, type Survey } from './survey.ts'

/** What the rows in scope say about a text. No other criterion has a part in it. */
export interface Decision {
  readonly corrections: Corrections
  /** The query is relaxed, because `none` of the rows has all its words, or `few`. */
  readonly relaxed: 'none' | 'few' | undefined
}

export const AS_TYPED: Decision = { corrections: new Map(), relaxed: undefined }

/** In a longer text, a rare word is usually the point of it. */
const MOST_WORDS_TO_DOUBT = 6
const MOST_WORDS_TO_CHECK = 40

export async function decide(subject: Subject, survey: Survey): Promise<Decision> {
  const { text, query, lexicon } = subject
  const sought = soughtIn(subject, query)
  const mayRelax = text.relaxes && relaxed(query, lexicon) !== query
  // To whoever pasted it, an address is one word.
  const asked = Math.min(wordsAtOnce(query, lexicon), subject.typed.split(/\s+/).length)
  const enough = asked > FEW_WORDS ? ENOUGH_ROWS : 1
  const rare = sought.length <= MOST_WORDS_TO_DOUBT ? rarity(survey) : 0
  const words = sought
    .map(({ term }) => term)
    .filter(
      (term) => text.corrects && isCorrectable(term) && !lexicon.isStopWord(term.words.join()),
    )
    .slice(0, MOST_WORDS_TO_CHECK)
  if (!mayRelax && words.length === 0) return AS_TYPED

  const whole = (wanted: TextQuery): Probe =>
    finding(text, enough > 1 ? longestBranch(wanted, lexicon) : wanted)
  const counts = await survey.count([
    [mayRelax ? whole(query) : NOTHING, enough],
    [matching(lexeme(titleOf(subject))), 1],
    ...words.map((term): [Probe, number] => [finding(text, term), rare + 1]),
  ])
  let [found = 0] = counts
  const isTitle = counts[1] === 1
  const suspects = words
    .map((term, at) => [term, counts[at + 2] ?? 0] as const)
    .filter(([, rows]) => rows <= rare && !isTitle)
  const corrections = await correct(subject, survey, suspects)
  await lexicon.learn(survey.call, corrections.values())
  if (mayRelax && found < enough && corrections.size > 0)
    [found = 0] = await survey.count([[whole(withCorrections(query, corrections)), enough]])
  const isRelaxed = mayRelax && found < enough
  return { corrections, relaxed: isRelaxed ? (found === 0 ? 'none' : 'few') : undefined }
}
