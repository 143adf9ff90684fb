import type { Field } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { isLarge } from '../call/weight.ts'
import { FOR_VALUES } from './block-sample.ts'
import { bucketFacet } from './bucket-facet.ts'
import { readAll, tallyMatches, type Counts } from './population.ts'
import type { Offering } from './shared-count.ts'
import { broadFilters, hiding } from './steer.ts'
import { isLedByText, readingLimit, survey, type Survey } from './survey.ts'
import { valueFacet, type FacetTally } from './value-facet.ts'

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

async function surveyWithout(
  call: Call,
  except: readonly string[],
  also?: Fragment,
): Promise<Survey> {
  const where = hiding(call, await broadFilters(call, except), except)
  return survey(call, also ? sql.all(where, also) : where)
}

export async function readAlone(
  call: Call,
  except: readonly string[],
  tallies: readonly FacetTally[],
  offering: Offering | undefined,
): Promise<Counts> {
  const found = await surveyWithout(call, except)
  const offered = except.length === 0 ? offering : undefined
  offered?.begin(found)
  const counts = await tallyMatches(call, found, tallies)
  offered?.give(counts)
  return counts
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
  offering: Offering | undefined,
): Promise<Counts[] | undefined> {
  const names = passes.flatMap(({ except }) => except)
  const isWorthIt = names.length > 0 && names.length <= MOST_TOGETHER && isLedByText(call)
  if (!isWorthIt || isLarge(call.plan)) return undefined
  const conditioned = passes.map(({ except, tallies }) => {
    const kept = names.filter((name) => !except.includes(name))
    return { tallies, condition: sql.all(kept.map((only) => call.plan.where({ only }))) }
  })
  const wanted = sql.any(conditioned.slice(1).map(({ condition }) => condition))
  const found = await surveyWithout(call, names, wanted)
  const most = readingLimit(call, found, FOR_VALUES)
  if (most === 0) return undefined
  offering?.begin(found)
  const counts = await readAll(call, found, conditioned, most)
  if (counts?.[0]) offering?.give(counts[0])
  return counts
}
