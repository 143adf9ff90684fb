import type { Field } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { isLarge } from '../call/weight.ts'
import { FOR_VALUES } from './block-sample.ts'
import { bucketFacet } from './bucket-facet.ts'
import { readAll, tallyMatches, type Counts } from './matches.ts'
import { broadFilters, whereUnindexed } from '../planner/broad-filters.ts'
import { isLedByText, readingLimit, estimateMatches, type MatchEstimate } from './cost.ts'
import { valueFacet, type FacetTally } from './value-facet.ts'
import { indexSampleOf, tallyByIndex, readIfFew } from './index-sample.ts'

/** Facets that count the same rows: all the matches, or those without one helper's own criteria. */
interface FacetPass {
  readonly except: readonly string[]
  readonly fields: readonly Field[]
  readonly tallies: readonly FacetTally[]
}

/** The first pass is of the matches themselves, and may have no facet. */
export function planPasses(call: Call, fields: readonly Field[], limit: number): FacetPass[] {
  const hasOwn = ({ about }: Field): boolean =>
    call.plan.filters.some(
      ({ name, kind, isRequired, isNegated }) =>
        name === about.name && isRequired && (kind !== 'all' || isNegated),
    )
  const pass = (except: string[], counted: Field[]): FacetPass => ({
    except,
    fields: counted,
    tallies: counted.map((field) =>
      field.about.facet === 'buckets'
        ? bucketFacet(call, field)
        : valueFacet(call, field, limit, call.where({ except })),
    ),
  })
  const unfiltered = fields.filter((field) => !hasOwn(field))
  return [
    pass([], unfiltered),
    ...fields.filter(hasOwn).map((one) => pass([one.about.name], [one])),
  ]
}

async function estimateWithout(
  call: Call,
  except: readonly string[],
  also?: Fragment,
): Promise<MatchEstimate> {
  const where = whereUnindexed(call, await broadFilters(call, except), except)
  return estimateMatches(call, also ? sql.all(where, also) : where)
}

export async function readAlone(
  call: Call,
  except: readonly string[],
  tallies: readonly FacetTally[],
): Promise<Counts> {
  const sampled = indexSampleOf(call, except)
  if (sampled) return tallyByIndex(call, sampled, tallies)
  return tallyMatches(call, await estimateWithout(call, except), tallies)
}

/** Each pass is bound once for every other, so many would make a huge statement. */
const MOST_TOGETHER = 6

/**
 * A facet with a criterion of its own counts other rows than the rest do. Where text is what makes
 * them slow to find, one reading takes in the rows that fail at most one such criterion.
 */
export async function readTogether(
  call: Call,
  passes: readonly FacetPass[],
): Promise<Counts[] | undefined> {
  const names = passes.flatMap(({ except }) => except)
  const isWorthIt = names.length > 0 && names.length <= MOST_TOGETHER && isLedByText(call)
  if (!isWorthIt || isLarge(call.plan)) return undefined
  const conditioned = passes.map(({ except, tallies }) => {
    const kept = names.filter((name) => !except.includes(name))
    return { tallies, condition: sql.all(kept.map((only) => call.plan.where({ only }))) }
  })
  const wanted = sql.any(conditioned.slice(1).map(({ condition }) => condition))
  const sampled = indexSampleOf(call, names, wanted)
  if (sampled) return readIfFew(call, sampled, conditioned)
  const found = await estimateWithout(call, names, wanted)
  const most = readingLimit(call, found, FOR_VALUES)
  if (most === 0) return undefined
  return readAll(call, found, conditioned, most)
}
