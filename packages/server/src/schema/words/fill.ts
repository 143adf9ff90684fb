import type { WordsTable } from '@qbe-kit/core'
import { toQueryable, type Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type pg from 'pg'
import { setTimeout as sleep } from 'node:timers/promises'
import { failure, type Run } from '../apply/run.ts'
import { attempt, inTransaction, isRefusal, liftLimits } from '../connection.ts'
import { batchStatement } from './batch.ts'
import type { WordsObjects } from './objects.ts'
import { quietly } from '../../search/call/failure.ts'
import { estimateRows } from '../catalog.ts'
import { KeyRanges } from './key-ranges.ts'

/** A batch keeps the app's migrations waiting for this long, and its size follows from that. */
const BATCH_MS = 250
const BATCH_ROWS = { first: 100, least: 10, most: 2000 }
const LOST_TO_WRITER = /^(55P03|40P01)$/

/**
 * The lock's limit is far below deadlock_timeout, so that a batch gives way before a writer could be
 * picked as the victim. The commit that ends the fill waits for the disk on behalf of all the batches.
 */
const SETTINGS = {
  lock_timeout: '100ms',
  synchronous_commit: 'off',
  row_security: 'off',
  enable_seqscan: 'off',
  jit: 'off',
}

interface Outcome {
  readonly computed: number
  readonly written: number
}

/** Writes one batch, trying again for as long as a writer has one of its rows. */
export async function runBatch(run: Run, db: Queryable, statement: Fragment): Promise<Outcome> {
  const { signal } = run.options
  for (let tries = 0; ; tries++) {
    const outcome = await attempt(
      inTransaction(db, 'COMMIT', async () => {
        await db.execute(sql`SET TRANSACTION ISOLATION LEVEL READ COMMITTED`)
        return db.one<Outcome>(statement, { signal, settings: SETTINGS })
      }),
    )
    if (!isRefusal(outcome)) return outcome
    if (!LOST_TO_WRITER.test(outcome.code)) throw failure('Filling the words', outcome)
    await run.giveWay(tries, 'Waiting for a writer')
  }
}

/**
 * Goes through the table in the order of its key, and gives the number of rows written. Rows that
 * have words are passed over at little cost, which is how a fill goes on after a kill.
 */
export async function fillWords(
  run: Run,
  words: WordsTable,
  objects: WordsObjects,
  isThorough: boolean,
): Promise<number> {
  const { jobs = 1, rowsPerSecond = Infinity, onFill, signal } = run.options
  const total = await estimateRows(run.db, objects.table)
  const ranges = new KeyRanges(objects)
  const startedAt = performance.now()
  let [size, done, computed, written] = [BATCH_ROWS.first, 0, 0, 0]

  async function work(db: Queryable): Promise<void> {
    for (let range; (range = await ranges.next(db, Math.min(size, Math.ceil(rowsPerSecond))));) {
      const before = performance.now()
      const outcome = await runBatch(
        run,
        db,
        batchStatement(words, objects, range.holds, isThorough),
      )
      const fitting = Math.round((range.size * BATCH_MS) / (performance.now() - before))
      size = Math.max(Math.min(fitting, size * 2, BATCH_ROWS.most), BATCH_ROWS.least)
      done += range.size
      computed += outcome.computed
      written += outcome.written

      const elapsed = performance.now() - startedAt
      const left = Math.max(total - done, 0)
      // Rows that were passed over say nothing of the pace.
      const secondsLeft = Math.round((left * elapsed) / (computed || done) / 1000)
      quietly(() =>
        onFill?.({
          table: objects.alias.inline(),
          done: Math.min(done, total),
          total,
          secondsLeft,
        }),
      )
      const ahead = (computed / rowsPerSecond) * 1000 - elapsed
      if (ahead > 0) await sleep(ahead, undefined, { signal }).catch(() => signal?.throwIfAborted())
    }
  }

  const clients: pg.Client[] = []
  try {
    while (clients.length < jobs - 1) clients.push(await run.connect())
    const others = await Promise.all(clients.map((client) => likeMain(run, client)))
    const workers = [run.db, ...others].map((db) => work(db).finally(() => ranges.stop()))
    // None may outlive the failure of another.
    await Promise.allSettled(workers)
    await Promise.all(workers)
  } finally {
    await Promise.all(clients.map((client) => client.end()))
  }
  return written
}

async function likeMain({ db: main }: Run, client: pg.Client): Promise<Queryable> {
  const db = toQueryable(client, { queryTimeout: false })
  const { path, role } = await main.one<{ path: string; role: string }>(
    sql`SELECT current_setting('search_path') AS path, current_setting('role') AS role`,
  )
  await db.execute(
    sql`SELECT set_config('search_path', ${path}, false), set_config('role', ${role}, false)`,
  )
  await liftLimits(db)
  return db
}
