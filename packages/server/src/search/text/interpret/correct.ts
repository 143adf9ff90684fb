import type { TextQuery, TextTerm } from '@qbe-kit/core'
import type { Decision, ParsedText } from '../interpretation.ts'
import { queryTermOf, titleOf } from '../query-terms.ts'
import { allOf, lexeme, startOf } from '../tsquery.ts'
import { findCandidates, type Candidate, type Suspect } from './candidates.ts'
import type { DocumentCounter } from './document-counter.ts'
import { FEW_WORDS } from './relax.ts'

/** A candidate for each suspect, or none where it stays as typed. */
export type Choice = readonly { readonly suspect: Suspect; readonly candidate: Candidate }[]

const MOST_CORRECTED = 4
/** The combinations that are counted. With references, each has SQL of its own. */
const MOST_COMBINATIONS = { own: 24, withReferences: 6 }
const COUNTED = 100
/** How much likelier a choice is for each root of the rows that have all its words, and for making a title. */
const EVIDENCE = { together: 30, title: 100, titleStart: 60 }
/** Leaving as it is a word that no row has: far less likely than any slip. */
const UNCORRECTED = 1e-6

/**
 * Picks corrections for all the suspects at once. They must earn their place: some row has them together
 * with the `sound` terms, those that the query also requires and that rows do have.
 */
export async function chooseCorrections(
  parsed: ParsedText,
  counter: DocumentCounter,
  suspects: readonly Suspect[],
  sound: readonly TextTerm[],
): Promise<Choice> {
  const rarestFirst = suspects.toSorted((a, b) => a.rows - b.rows).slice(0, MOST_CORRECTED)
  const candidates = await Promise.all(
    rarestFirst.map((suspect) => findCandidates(parsed, counter, suspect)),
  )
  const hasReferences = parsed.text.referred.length > 0
  const most = hasReferences ? MOST_COMBINATIONS.withReferences : MOST_COMBINATIONS.own

  let choices: { choice: Choice; odds: number }[] = [{ choice: [], odds: 1 }]
  rarestFirst.forEach((suspect, at) => {
    const extended = choices.flatMap(({ choice, odds }) => [
      ...(candidates[at] ?? []).map((candidate) => ({
        choice: [...choice, { suspect, candidate }],
        odds: odds * candidate.odds,
      })),
      { choice, odds: odds * (suspect.rows === 0 ? UNCORRECTED : 0.01) },
    ])
    choices = extended.sort((a, b) => b.odds - a.odds).slice(0, most)
  })
  choices = choices.filter(({ choice }) => choice.length > 0)
  const [first] = choices
  const isAlone = sound.length === 0 && suspects.length === 1
  if (!first || (choices.length === 1 && isAlone && !hasReferences)) return first?.choice ?? []

  const weighed = await Promise.all(
    choices.map(async ({ choice, odds }) => ({
      choice,
      odds: odds * (await evidenceFor(parsed, counter, choice, sound)),
    })),
  )
  return weighed.filter(({ odds }) => odds > 0).sort((a, b) => b.odds - a.odds)[0]?.choice ?? []
}

async function evidenceFor(
  parsed: ParsedText,
  counter: DocumentCounter,
  choice: Choice,
  sound: readonly TextTerm[],
): Promise<number> {
  const { text, query } = parsed
  const others = sound.filter((term) =>
    choice.every(({ suspect }) => suspect.term.start !== term.start),
  )
  const meant = choice.map(({ suspect, candidate }): TextTerm => ({
    ...suspect.term,
    words: [candidate.lexeme],
    spellings: [],
    also: undefined,
    isQuoted: true,
    completes: candidate.isStart ? 'star' : undefined,
  }))
  const isConjunction = query.kind === 'all'

  function together(terms: readonly TextTerm[]): Promise<number> {
    if (text.referred.length > 0)
      return counter.count(
        { kind: isConjunction ? 'all' : 'any', members: terms } satisfies TextQuery,
        COUNTED,
      )
    if (terms.length === 1 || !isConjunction) return Promise.resolve(1)
    return counter.count(allOf(terms.map((term) => queryTermOf(parsed, term).matches)), COUNTED, {
      isDecisive: true,
    })
  }
  /** Few rows have all of many words, even as they were meant. For one slip, any two of the others will do. */
  async function amongMany(): Promise<number> {
    const matches = (term: TextTerm): string => queryTermOf(parsed, term).matches
    const nearest = others.slice(0, 8).map(matches)
    const pairs = nearest
      .slice(0, -1)
      .map((one, at) => `${one}&(${nearest.slice(at + 1).join('|')})`)
    return (
      (await counter.count(allOf([...meant.map(matches), `(${pairs.join('|')})`]), COUNTED)) /
      COUNTED
    )
  }

  const title = titleOf(
    parsed,
    new Map(choice.map(({ suspect, candidate }) => [suspect.term.words.join(), candidate.lexeme])),
  )
  const mayGoOn = text.analysis.wantedTerms(query).at(-1)?.completes !== undefined
  const [all, some, isTitle, startsTitle] = await Promise.all([
    together([...meant, ...others]),
    others.length >= FEW_WORDS && choice.every(({ candidate }) => candidate.isNear)
      ? amongMany()
      : 0,
    counter.count(lexeme(title), 1, { isUnlikely: true }),
    mayGoOn && (title.includes(' ') || choice.some(({ candidate }) => candidate.isStart))
      ? counter.count(startOf(title), 1, { isUnlikely: true })
      : 0,
  ])
  if (all + some === 0) return 0
  return (
    (1 + EVIDENCE.together * Math.sqrt(all + some)) *
    (isTitle ? EVIDENCE.title : startsTitle ? EVIDENCE.titleStart : 1)
  )
}

/** `spelt` has each candidate as some row spells it. */
export function decisionOf(
  { lexicon }: ParsedText,
  choice: Choice,
  spelt: readonly string[],
): Pick<Decision, 'corrections' | 'replacements'> {
  const [corrections, replacements] = [new Map<string, string>(), new Map<string, string>()]
  choice.forEach(({ suspect, candidate }, at) => {
    const [typed, meant = candidate.lexeme] = [suspect.term.words.join(), spelt[at]]
    // A stop word is far more frequent than any real word near it, and is not what people seek.
    if (suspect.rows > 0 && lexicon.isStopWord(meant)) return
    corrections.set(typed, meant)
    if (suspect.rows === 0 || (suspect.isUnwritten && candidate.isStart))
      replacements.set(typed, candidate.isStart ? candidate.lexeme : meant)
  })
  return { corrections, replacements }
}
