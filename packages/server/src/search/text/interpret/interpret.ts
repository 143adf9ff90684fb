import type { Filter, RankRequest, SearchedText, TextQuery } from '@qbe-kit/core'
import type { Decision, Interpretation, ParsedText, TermEstimates } from '../interpretation.ts'
import { Lexicon } from '../lexicon.ts'
import type { Pin } from '../pin.ts'
import { allTerms, formsOf, queryTermsOf } from '../query-terms.ts'
import { measureIdfs, withIdfs } from '../rank/idf.ts'
import { anyOf } from '../tsquery.ts'
import { decisionOf } from './correct.ts'
import { decideCorrections, decideRelaxing, readPresence } from './decide.ts'
import { DocumentCounter, SMALL_SCOPE } from './document-counter.ts'
import { proposeSpellings, type Proposal } from './proposals.ts'
import { anyProposal, confirmSpellings } from './respell.ts'
import { AS_TYPED, rewritten } from './rewrite.ts'
import { anyWordOf, Shortlist } from './shortlist.ts'
import { findSigns, withoutSigns } from './signs.ts'
import { spell } from './spell.ts'
import { commonRows, readTermEstimates } from './term-estimates.ts'

/** More texts than this take part in finding rows, but not in ranking and marking them. */
const MAX_TEXTS = 10

/**
 * The one step from typed text to what is searched for. Text that needs no mending takes two round
 * trips: one for stems and the planner's estimates, and one for all the counts.
 */
export async function interpret(
  request: RankRequest,
  text: SearchedText,
  pin: Pin | undefined,
): Promise<Interpretation> {
  const { field, needsScore } = request
  const given = request.values
    .slice(0, MAX_TEXTS)
    .map((value) => text.analysis.normalized(String(value)))
  const isOwn = ({ isRequired, isNegated }: Filter): boolean => isRequired && !isNegated
  const path = given.length === 1 ? request.filters.find(isOwn)?.values[0]?.path : undefined
  const typed = given.join(' ')
  const signs = path ? (pin?.signs ?? (await findSigns(request, text, typed))) : []

  const lexicon = new Lexicon(text)
  function parse(): ParsedText {
    // Several texts, as from a list, are ranked as alternatives.
    const members = given.map((each) => text.parse(withoutSigns(each, signs), lexicon.root))
    const query: TextQuery =
      members.length === 1 && members[0] ? members[0] : { kind: 'any', members }
    return { field, text, typed, query, lexicon }
  }
  const first = parse()
  const proposals = path && !pin ? proposeSpellings(first) : []
  const pinned = pin
    ? [
        ...pin.corrections.values(),
        ...pin.replacements.values(),
        ...[...pin.spellings.values()].flat(2),
      ]
    : []
  const words = [
    ...allTerms(first.query).flatMap(formsOf),
    ...text.synonyms.flat(),
    ...proposals.map((each) => each.words),
    pinned,
  ]
  const [estimates] = await Promise.all([
    !pin && (path || needsScore)
      ? readTermEstimates(request, text, text.analysis.wantedTerms(first.query))
      : undefined,
    lexicon.learn(request, words.flat()),
  ])
  // Again, now that a synonym can be found by its stem.
  const parsed = text.synonyms.length > 0 ? parse() : first

  const counter =
    estimates && (await counterFor(request, parsed, estimates, path ? proposals : undefined))
  const decision = !path
    ? AS_TYPED
    : counter
      ? await decide(parsed, counter, proposals)
      : (pin ?? AS_TYPED)
  const corrected = rewritten(parsed, decision)
  const terms = queryTermsOf(parsed, corrected)
  const idfs = counter && needsScore ? await measureIdfs(terms, counter) : (pin?.idfs ?? [])
  return {
    ...parsed,
    ...decision,
    signs,
    corrected,
    path,
    weighted: needsScore ? withIdfs(terms, idfs) : undefined,
    estimates: counter?.estimates,
    context: counter?.context ?? request.context,
    expected: counter
      ? expectedMatches(parsed, corrected, decision, counter.estimates)
      : pin?.expected,
  }
}

async function counterFor(
  request: RankRequest,
  parsed: ParsedText,
  estimates: TermEstimates,
  proposals: readonly Proposal[] | undefined,
): Promise<DocumentCounter> {
  const { text, field } = parsed
  // Joined by OR to its references, a row's own index is seldom worth the planner's while.
  const scans = !estimates.isIndexed || text.referred.length > 0
  const isStored = field.column !== undefined || text.wordsTable !== undefined
  if (!scans || isStored || request.key.length > 1 || !proposals || estimates.rows > SMALL_SCOPE)
    return new DocumentCounter(request, text, estimates)
  const shortlist = new Shortlist(request, request.context)
  await shortlist.add(anyOf([anyWordOf(parsed), anyProposal(parsed, proposals)]))
  return new DocumentCounter(request, text, estimates, shortlist)
}

async function decide(
  parsed: ParsedText,
  counter: DocumentCounter,
  proposals: readonly Proposal[],
): Promise<Decision> {
  const { text, lexicon } = parsed
  const { request } = counter
  /** The counter keeps these, so asking early spares a round trip if the query stays as it is. */
  const askAhead = (query: TextQuery): Promise<unknown> =>
    Promise.all([
      decideRelaxing(parsed, counter, query),
      request.needsScore && measureIdfs(queryTermsOf(parsed, query), counter),
    ])

  const asTyped = rewritten(parsed, {})
  const [spellings, presence] = await Promise.all([
    confirmSpellings(parsed, counter, proposals),
    readPresence(parsed, counter, asTyped),

    askAhead(asTyped),
  ])
  const choice = await decideCorrections(
    parsed,
    counter,
    rewritten(parsed, { spellings }),
    presence,
    spellings,
  )

  const meant = choice.map(({ suspect, candidate }) => ({
    ...suspect.term,
    words: [candidate.lexeme],
  }))
  const [spelt, estimates] = await Promise.all([
    Promise.all(choice.map(({ candidate }) => spell(counter, text, candidate))),
    meant.length > 0 &&
      counter.estimates.rows > SMALL_SCOPE &&
      readTermEstimates(request, text, meant),
    lexicon.learn(
      request,
      meant.flatMap(({ words }) => words),
    ),
  ])
  await lexicon.learn(request, spelt)
  if (estimates)
    counter.estimates = {
      ...counter.estimates,
      common: new Map([...counter.estimates.common, ...estimates.common]),
    }

  const decision = { ...AS_TYPED, spellings, ...decisionOf(parsed, choice, spelt) }
  const query = rewritten(parsed, decision)
  if (choice.length > 0 || spellings.size > 0) await counter.expect(anyWordOf({ ...parsed, query }))
  const [relaxed] = await Promise.all([decideRelaxing(parsed, counter, query), askAhead(query)])
  return { ...decision, relaxed }
}

function expectedMatches(
  parsed: ParsedText,
  query: TextQuery,
  { relaxed }: Decision,
  estimates: TermEstimates,
): number | undefined {
  if (!estimates.isIndexed || estimates.rows <= SMALL_SCOPE) return undefined
  const each = queryTermsOf(parsed, query).map(
    ({ term }) => commonRows(estimates, term, true) ?? estimates.uncommon,
  )
  const needsAll = !relaxed && query.kind !== 'any' && each.length > 0
  const shares = each.map((rows) => rows / estimates.rows).sort((a, b) => a - b)
  // Words that are typed together occur together more often than by chance, so each further one counts less.
  const together = shares.reduce((product, share, at) => product * share ** (1 / 3 ** at), 1)
  const any = 1 - shares.reduce((none, share) => none * (1 - share), 1)
  return Math.round((needsAll ? together : any) * estimates.filtered)
}
