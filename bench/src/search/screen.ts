import type pg from 'pg'
import { drizzleBuilder, FACETS, kyselyBuilder, type Builder } from './builders.ts'
import { checkEqual, race } from '../common/measure.ts'
import { documents, searchOn } from './registry.ts'
import { figure, noteSpeedUp, report, reportSpeedUp } from '../common/report.ts'

/** Hits, the count and three facets, all asked for at once as a page does. */
export async function measureScreen(pool: pg.Pool): Promise<void> {
  const [search, exact] = [
    searchOn(documents, pool),
    searchOn(documents, pool, { exactCount: Infinity }),
  ]
  const [kysely, drizzle] = [kyselyBuilder(pool), drizzleBuilder(pool)]

  for (const [name, min] of [
    ['no filter', undefined],
    ['a broad filter', 300],
  ] as const) {
    const criteria = { score: { min } }
    const hits = async (): Promise<unknown[]> =>
      (await search.find({ criteria, orderBy: [['score', true]] })).hits.map(({ row }) => row)
    const screenOf = (builder: Builder) => (): Promise<unknown> =>
      Promise.all([
        builder.byScore(undefined, min),
        builder.count(min),
        ...FACETS.map((facet) => builder.facet(facet, min)),
      ])
    const measure = `One screen, ${name}`
    await checkEqual(measure, {
      hits,
      kysely: () => kysely.byScore(undefined, min),
      drizzle: () => drizzle.byScore(undefined, min),
    })

    const trueCount = await kysely.count(min)
    const truth = await exact.facets({ criteria, names: FACETS })
    await checkEqual(measure, {
      ours: async () => [(await exact.count({ criteria })).count, truth.status.values],
      kysely: async () => [trueCount, await kysely.facet('status', min)],
      drizzle: async () => [await drizzle.count(min), await drizzle.facet('status', min)],
    })
    const estimates = await search.facets({ criteria, names: FACETS })
    const errors = FACETS.flatMap((facet) =>
      truth[facet].values
        .slice(0, 5)
        .map(
          ({ value, count }) =>
            (estimates[facet].values.find((found) => found.value === value)?.count ?? 0) / count,
        ),
    )
    const [countError = NaN, ...valueErrors] = [
      (await search.count({ criteria })).count / trueCount,
      ...errors,
    ].map((ratio) => Math.abs(ratio - 1) * 100)

    const ours = (): Promise<unknown> =>
      Promise.all([hits(), search.count({ criteria }), search.facets({ criteria, names: FACETS })])
    const exactly = (): Promise<unknown> =>
      Promise.all([hits(), exact.count({ criteria }), exact.facets({ criteria, names: FACETS })])
    const time = await race({ ours, exactly, kysely: screenOf(kysely), drizzle: screenOf(drizzle) })
    reportSpeedUp(`${measure}: estimates against exact answers`, time, 10)
    noteSpeedUp(`${measure}: exact against exact`, { ...time, ours: time.exactly })
    report({
      measure: 'Its estimates',
      ours: `count off by ${figure(countError)}%`,
      against: `${figure(trueCount)} exact`,
      result: `worst of 15 values ${figure(Math.max(...valueErrors))}%`,
      target: '10%',
      isMet: Math.max(countError, ...valueErrors) <= 10,
    })
  }
}
