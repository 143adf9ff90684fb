import type { Filter, RankRequest, SearchedText, TextQuery } from '@qbe-kit/core'
import type { Interpretation } from '../interpretation.ts'
import type { Pin } from '../pin.ts'
import { parseTexts, queryTermsOf } from '../query-terms.ts'
import { withIdf } from '../rank/idf.ts'
import { withCorrections } from './correct.ts'
import { AS_TYPED, decide } from './decide.ts'
import { DocumentCounter, SMALL_SCOPE } from './document-counter.ts'
import { anyWordOf, Shortlist } from './shortlist.ts'
import { readTermEstimates } from './term-estimates.ts'

/** More texts than this take part in finding rows, but not in ranking and marking them. */
const MAX_TEXTS = 10
const MAX_ESTIMATED = 200

/** The one step from typed text to what is searched for. */
export async function interpret(
  request: RankRequest,
  text: SearchedText,
  pin: Pin | undefined,
): Promise<Interpretation> {
  const { field, needsScore } = request
  const texts = request.values.slice(0, MAX_TEXTS).map(String)
  const isOwn = ({ isRequired, isNegated }: Filter): boolean => isRequired && !isNegated
  const path = texts.length === 1 ? request.filters.find(isOwn)?.values[0]?.path : undefined
  const parsed = await parseTexts(request, text, texts)

  let shortlist: Shortlist | undefined
  async function counterFor(query: TextQuery): Promise<DocumentCounter> {
    const terms = queryTermsOf(parsed, query).slice(0, MAX_ESTIMATED)
    const estimates = await readTermEstimates(
      request,
      terms.flatMap(({ asTyped, anyForm }) => [asTyped, anyForm]),
    )
    // Joined by OR to its references, a row's own index is seldom worth the planner's while.
    const scans = !estimates.isIndexed || text.referred.length > 0
    if (!scans || field.column || request.key.length > 1 || !path || estimates.rows > SMALL_SCOPE)
      return new DocumentCounter(request, estimates)
    shortlist ??= new Shortlist(request, request.context)
    await shortlist.add(anyWordOf({ ...parsed, query }))
    return new DocumentCounter(request, estimates, shortlist)
  }

  let counter = !pin && (path || needsScore) ? await counterFor(parsed.query) : undefined
  const { corrections, relaxed } = path
    ? counter
      ? await decide(parsed, counter)
      : (pin ?? AS_TYPED)
    : AS_TYPED
  await parsed.lexicon.learn(request, corrections.values())
  const corrected = withCorrections(parsed.query, corrections)
  if (counter && corrections.size > 0) counter = await counterFor(corrected)
  const weighted = needsScore
    ? await withIdf(queryTermsOf(parsed, corrected), counter ?? pin?.idfs ?? [])
    : undefined
  const { estimates, context = request.context } = counter ?? {}
  return { ...parsed, corrections, relaxed, corrected, path, weighted, estimates, context }
}
