import type pg from 'pg'
import type { Lease, Source } from '../connection/lease.ts'
import { rawQuery, type RawResult } from '../connection/pg-internals.ts'
import { isServerError } from '../transient.ts'
import { noteOutcome, together, writeExecute, writeOpen, type Statement } from './messages.ts'
import { PLAIN_OUTPUT, planOutput } from './output-settings.ts'

const STALE_STATEMENT = /^(0A000|26000)$/
const OUT_OF_STEP = 'the server finished before it had answered'

/** Runs the statements in one round trip. */
function exchange(
  lease: Lease,
  before: readonly Statement[],
  statement: Statement,
  signal?: AbortSignal,
): Promise<RawResult[]> {
  signal?.throwIfAborted()
  const { client } = lease
  const write = (wire: pg.Connection): void =>
    together(wire, () => {
      for (const each of [...before, statement]) {
        writeOpen(wire, each)
        writeExecute(wire)
      }
      wire.sync()
    })
  let finish: Parameters<typeof rawQuery>[3]
  const outcome = new Promise<RawResult[]>((resolve, reject) => {
    finish = (error, results) => {
      noteOutcome(client.connection, statement, !error)
      if (error) reject(error)
      else if (results.length > before.length) resolve(results)
      else {
        // Somebody else has written to the connection, and our reply would reach the next caller.
        lease.abandon(OUT_OF_STEP)
        reject(new Error(OUT_OF_STEP))
      }
    }
  })
  lease.submit(rawQuery(client, statement, write, (error, results) => finish(error, results)))
  return lease.watch(outcome, signal)
}

/** Runs a statement, after those of `before`, with its values in PostgreSQL's default text forms. */
export async function send(
  lease: Lease,
  statement: Statement,
  signal?: AbortSignal,
  before: readonly Statement[] = [],
): Promise<RawResult> {
  const afterwards = planOutput(lease, statement)
  const first = afterwards ? [...before, PLAIN_OUTPUT] : before
  const results = await exchange(lease, first, statement, signal)
  const undo = afterwards?.(results.at(-2) as RawResult)
  if (undo) await exchange(lease, [], undo)
  return results.at(-1) as RawResult
}

/** Runs one statement on a connection of the source, and gives the connection back. */
export async function run(
  source: Source,
  statement: Statement,
  signal?: AbortSignal,
): Promise<RawResult> {
  const lease = await source.acquire(signal)
  try {
    return await send(lease, statement, signal)
  } catch (error) {
    // After a change to its tables, the connection's other named statements may be stale too.
    if (statement.name && isServerError(error) && STALE_STATEMENT.test(error.code ?? '')) {
      lease.retire()
    }
    throw error
  } finally {
    lease.release()
  }
}
