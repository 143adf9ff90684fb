import type { AnyCriteria } from '@qbe-kit/core'
import type pg from 'pg'
import { checkEqual, race, type Contender } from '../common/measure.ts'
import { figure, ms, note, report, times, type Result } from '../common/report.ts'
import { PAGE, runFloor } from './floor.ts'
import { loadProducts, products } from './reference-data.ts'
import { searchOn } from './registry.ts'

const TARGET = 1.5
const COLUMNS = `products.id, state ->> 'title' AS title`
const LIMIT = `LIMIT ${PAGE + 1}`
const [COMMON, RARE] = [3, 2000]

const PAGES = {
  maker: `SELECT ${COLUMNS} FROM products WHERE maker_id = $1 ORDER BY id ${LIMIT}`,
  tags: `SELECT ${COLUMNS} FROM product_tags JOIN products ON id = product_id
    WHERE tag_id = $1 ORDER BY product_id ${LIMIT}`,
}

/** Counts the keys, and names only the first ten. */
const topOf = (table: string, key: string, rows: string): string =>
  `SELECT id AS value, name AS label, count::int
   FROM (SELECT ${key} AS id, count(*) FROM ${rows} GROUP BY 1 ORDER BY 2 DESC LIMIT 10) AS top
   JOIN ${table} USING (id) ORDER BY count DESC`

const LINKED = 'products JOIN product_tags ON product_id = id'
const FACETS: [name: 'maker' | 'tags', filter: string, criteria: AnyCriteria, sql: string][] = [
  ['maker', 'all rows', {}, topOf('makers', 'maker_id', 'products')],
  ['tags', 'all rows', {}, topOf('tags', 'tag_id', 'product_tags')],
  ['maker', 'one tag', { tags: 40 }, topOf('makers', 'maker_id', `${LINKED} WHERE tag_id = 40`)],
  ['tags', 'one maker', { maker: 40 }, topOf('tags', 'tag_id', `${LINKED} WHERE maker_id = 40`)],
]
const KINDS = { maker: 'to one', tags: 'to many' }

async function timed(
  measure: string,
  contenders: Record<'ours' | 'floor', Contender<unknown>>,
): Promise<Result> {
  await race(contenders)
  const { ours, floor } = await race(contenders)
  return {
    measure,
    ours: ms(ours),
    against: `floor ${ms(floor)}`,
    result: times(ours / floor),
    target: `${TARGET}x or +1 ms`,
    isMet: ours <= floor * TARGET || ours <= floor + 1,
  }
}

export async function measureReferences(pool: pg.Pool, rows: number): Promise<void> {
  await loadProducts(pool, rows)
  const search = searchOn(products, pool)
  const pageOf = async (measure: string, input: object, text: string, values: unknown[]) => {
    const contenders = {
      ours: async () => (await search.find(input)).hits.map(({ row }) => row),
      floor: () => runFloor(pool, text, values),
    }
    await checkEqual(measure, contenders)
    return timed(measure, contenders)
  }

  for (const name of ['maker', 'tags'] as const) {
    for (const [kind, key] of Object.entries({ common: COMMON, rare: RARE })) {
      const measure = `Filter ${KINDS[name]}, a ${kind} key`
      report(await pageOf(measure, { criteria: { [name]: key } }, PAGES[name], [key]))
    }
  }

  for (const [name, filter, criteria, text] of FACETS) {
    const ours = async () => (await search.facets({ criteria, names: [name] }))[name]
    const floor = async () => (await pool.query<{ count: number }>(text)).rows
    const [{ values, accuracy }, truth] = [await ours(), await floor()]
    const errors = truth.map(({ count }, at) => Math.abs((values[at]?.count ?? 0) / count - 1))
    const error = Math.max(...errors) * 100
    if (accuracy === 'exact' && error > 0) throw new Error(`The facet of ${name} differs.`)
    const how = accuracy === 'exact' ? 'exact' : `estimate (off by up to ${figure(error)}%)`
    report(await timed(`Facet ${KINDS[name]}, ${filter}: ${how} against exact`, { ours, floor }))
  }

  const byName = `SELECT ${COLUMNS} FROM products JOIN makers ON makers.id = maker_id
    ORDER BY name, products.id ${LIMIT}`
  note(await pageOf('First page by the name of a reference', { orderBy: ['maker'] }, byName, []))
}
