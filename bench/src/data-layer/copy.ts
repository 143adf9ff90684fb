import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import copyStreams from 'pg-copy-streams'
import { alternate, report, timed, type Contender } from './measure.ts'
import { checkTable, COLUMNS, sampleRow, toLine } from './sample.ts'

const LINES_PER_CHUNK = 1000
const MAX_INSERTS = 20_000

/** Leaves the table full. */
export async function benchmarkCopy(db: Database, count: number, rounds: number): Promise<void> {
  const data = Array.from({ length: count }, (_, at) => sampleRow(at + 1))
  // The rival at its best: lines that are already escaped, joined and encoded.
  const chunks = Array.from({ length: Math.ceil(count / LINES_PER_CHUNK) }, (_, at) => {
    const part = data.slice(at * LINES_PER_CHUNK, (at + 1) * LINES_PER_CHUNK)
    return Buffer.from(part.map(toLine).join(''))
  })
  const inserted = data.slice(0, MAX_INSERTS)

  /** Times a load into an empty table, checks it, and scales it to `count` rows. */
  const loading =
    (loaded: number, load: () => Promise<unknown>): Contender =>
    async () => {
      await db.execute(sql`TRUNCATE sample`)
      await db.execute(sql`CHECKPOINT`)
      const ms = await timed(load)
      await checkTable(db, loaded)
      return (ms * count) / loaded
    }
  const copyFrom = loading(count, () => db.copyFrom('sample', COLUMNS, data))
  const client = await db.pool.connect()
  const ms = await alternate(rounds, {
    copyFrom,
    streams: loading(count, () =>
      pipeline(Readable.from(chunks), client.query(copyStreams.from('COPY sample FROM STDIN'))),
    ),
    // In one transaction, so that the disk's flush time does not decide the ratio.
    inserts: loading(inserted.length, async () => {
      await client.query('BEGIN')
      for (const row of inserted) {
        await client.query('INSERT INTO sample VALUES ($1, $2, $3, $4, $5)', row)
      }
      await client.query('COMMIT')
    }),
  }).finally(() => client.release())
  await copyFrom()

  console.log(
    `copyFrom ${ms.copyFrom.toFixed(0)} ms, pg-copy-streams ${ms.streams.toFixed(0)} ms, ` +
      `single-row inserts ${ms.inserts.toFixed(0)} ms (scaled from ${inserted.length} rows)`,
  )
  const [slower, faster] = [ms.copyFrom / ms.streams, ms.inserts / ms.copyFrom]
  report('copyFrom / pg-copy-streams', `${slower.toFixed(2)}x`, 'at most 1.3x', slower <= 1.3)
  report('single-row inserts / copyFrom', `${faster.toFixed(1)}x`, 'at least 10x', faster >= 10)
}
