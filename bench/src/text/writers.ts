import { setTimeout as sleep } from 'node:timers/promises'
import type pg from 'pg'
import { timed } from '../common/measure.ts'
import { seeded } from '../common/random.ts'

const PAUSE_MS = 20

/** Does the work while a writer changes some 50 rows a second, and gives the longest that a write took. */
export async function whileWriting(
  pool: pg.Pool,
  table: string,
  rows: number,
  work: () => Promise<unknown>,
): Promise<number> {
  const stop = new AbortController()
  const random = seeded(3)
  let longest = 0
  async function write(): Promise<void> {
    while (!stop.signal.aborted) {
      // A space is added or taken away, so the rows' words are computed again and stay the same.
      const statement = `UPDATE ${table} SET body = CASE WHEN body LIKE '% ' THEN rtrim(body) ELSE body || ' ' END WHERE id = $1`
      longest = Math.max(
        longest,
        await timed(() => pool.query(statement, [1 + random.below(rows)])),
      )
      await sleep(PAUSE_MS)
    }
  }
  await Promise.all([write(), work().finally(() => stop.abort())])
  return longest
}
