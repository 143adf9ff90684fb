import type { Qbe } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { race } from '../common/measure.ts'
import { figure, ms, report, times } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { registryOn, searchOn } from './data.ts'

const WORDS = ['volcano', 'world war', 'river', 'city', 'river or city or water']
const TOLERANCE = 0.1

/** The count and both facets in one statement, by the index, with the memory that keeps its bitmap exact. */
async function byHand({ pool }: Bench, qbe: Qbe, text: string): Promise<number> {
  const [row] = await createDatabase(pool).transaction(async (db) => {
    await db.execute(sql`SELECT set_config('work_mem', '32MB', true), set_config('jit', 'off', true),
      set_config('enable_seqscan', 'off', true)`)
    return db.query(sql`
      WITH matches AS (
        SELECT section, keywords FROM ${sql.identifier(...[qbe.table].flat())}
        WHERE ${qbe.where({ text })}
      )
      SELECT (SELECT count(*)::int FROM matches) AS count,
        (SELECT json_agg(top) FROM (
          SELECT section, count(*) FROM matches GROUP BY 1 ORDER BY 2 DESC LIMIT 10
        ) AS top) AS sections,
        (SELECT json_agg(top) FROM (
          SELECT unnest(keywords), count(*) FROM matches GROUP BY 1 ORDER BY 2 DESC LIMIT 10
        ) AS top) AS keywords`)
  })
  return (row as { count: number }).count
}

export async function measureCounts(bench: Bench): Promise<void> {
  const qbe = registryOn(await bench.inPostgres('all'))
  const search = searchOn(qbe, bench.pool)
  for (const words of WORDS) {
    // After a space the last word is whole, so both sides count the same rows.
    const criteria = { text: `${words} ` }
    const ours = async (): Promise<number> => {
      const [{ count }] = await Promise.all([
        search.count({ criteria }),
        search.facets({ criteria }),
      ])
      return count
    }
    const exact = (): Promise<number> => byHand(bench, qbe, criteria.text)
    const [found, truth] = [await ours(), await exact()]
    const time = await race({ ours, exact })
    report({
      measure: `Count and two facets, "${words}"`,
      ours: `${ms(time.ours)} for ${figure(found)}`,
      against: `exact SQL ${ms(time.exact)} for ${figure(truth)}`,
      result: times(time.ours / time.exact),
      target: '1.25x',
      isMet: time.ours <= time.exact * 1.25 && found >= truth * (1 - TOLERANCE),
    })
  }
}
