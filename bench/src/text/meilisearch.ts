import { createSearch, type BoundSearch } from '@qbe-kit/server'
import { sql, type Fragment } from '@qbe-kit/sql'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { geometricMean, race } from '../common/measure.ts'
import { Meilisearch } from '../common/meilisearch.ts'
import { figure, report, reportRatio } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { registryOn } from './data.ts'
import { SPELT_RIGHT, WITH_TYPOS } from './queries.ts'
import { sentenceRows } from './rows.ts'
import { whileWriting } from './writers.ts'

const BUDGET_MS = 600
const TOP_VALUES = 5
/** One tenant has one row in so many. */
const TENANTS = 200

const HITS = {
  limit: 20,
  attributesToRetrieve: ['id', 'title'],
  attributesToHighlight: ['title', 'body'],
  attributesToCrop: ['body'],
  cropLength: 40,
}

interface Sides {
  readonly ours: BoundSearch
  readonly theirs: (query: object) => Promise<{ hits: unknown[] }>
}

async function compare(label: string, { ours, theirs }: Sides): Promise<void> {
  async function measure(
    name: string,
    texts: readonly string[],
    hasFacet: boolean,
    target: number,
  ): Promise<void> {
    const all: Record<'ours' | 'theirs', number>[] = []
    for (const text of texts) {
      const criteria = { text }
      const contenders = {
        ours: () =>
          hasFacet ? ours.screen({ criteria, facets: ['section'] }) : ours.find({ criteria }),
        theirs: () => theirs({ q: text, ...HITS, ...(hasFacet && { facets: ['section'] }) }),
      }
      all.push(await race(contenders, BUDGET_MS))
    }
    const meanOf = (side: 'ours' | 'theirs'): number => geometricMean(all.map((time) => time[side]))
    reportRatio(`${label}: ${name}`, meanOf('ours'), ['Meilisearch', meanOf('theirs')], target)
  }
  await measure('hits with snippets', SPELT_RIGHT, false, 1.5)
  await measure('with typos', WITH_TYPOS, false, 3)
  await measure('hits, count and a facet', [...SPELT_RIGHT, ...WITH_TYPOS], true, 4)
}

async function measureEstimates(search: BoundSearch, exact: BoundSearch): Promise<void> {
  const errors: number[] = []
  for (const text of SPELT_RIGHT) {
    const input = { criteria: { text }, facets: ['section'], facetLimit: 50 }
    const [found, truth] = [await search.screen(input), await exact.screen(input)]
    if (found.count.count === truth.count.count) continue
    errors.push(Math.abs(found.count.count / truth.count.count - 1))
    for (const { value, count } of truth.facets.section?.values.slice(0, TOP_VALUES) ?? [])
      errors.push(
        Math.abs(
          (found.facets.section?.values.find((each) => each.value === value)?.count ?? 0) / count -
            1,
        ),
      )
  }
  const worst = Math.max(0, ...errors)
  report({
    measure: `Worst of ${errors.length} estimates: counts, and a facet's top ${TOP_VALUES}`,
    ours: `${figure(worst * 100)}% off`,
    against: 'exact counts',
    result: `${errors.filter((error) => error > 0.1).length} beyond 10%`,
    target: '10%',
    isMet: worst <= 0.1,
  })
}

export async function measureBesideMeilisearch(bench: Bench): Promise<void> {
  const { pool, rows, corpus } = bench
  const table = await bench.inPostgres('all')
  await pool.query(
    `CREATE INDEX IF NOT EXISTS ${table}_tenant ON ${table} ((id % ${TENANTS})); ANALYZE ${table}`,
  )
  const searchWith = (scope?: () => Fragment, exactCount?: number): BoundSearch =>
    createSearch(registryOn(table), {
      db: pool,
      select: sql`id, title`,
      scope,
      limits: { timeout: 300_000, exactCount },
    })

  const folder = join(bench.folder, 'meilisearch')
  mkdirSync(folder, { recursive: true })
  const server = await Meilisearch.start(folder)
  try {
    const documents = (function* () {
      for (const { id, title, body, section } of sentenceRows(corpus, rows))
        yield { id, title, body, section, tenant: id % TENANTS }
    })()
    await server.load(table, documents, { filterableAttributes: ['section', 'tenant'] })
    const whole: Sides = { ours: searchWith(), theirs: (query) => server.search(table, query) }
    await compare('At rest', whole)
    await measureEstimates(whole.ours, searchWith(undefined, Infinity))
    // Meilisearch is spared the writes.
    await whileWriting(pool, table, rows, () => compare('While written', whole))
    await compare(`A tenant of ${figure(rows / TENANTS)} rows`, {
      ours: searchWith(() => sql.raw(`id % ${TENANTS} = 7`)),
      theirs: (query) => server.search(table, { ...query, filter: 'tenant = 7' }),
    })
  } finally {
    await server.close()
  }
}
