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
  statements: readonly Statement[],
  signal?: AbortSignal,
): Promise<RawResult[]> {
  signal?.throwIfAborted()
  const { client } = lease
  const write = (wire: pg.Connection): void =>
    together(wire, () => {
      for (const statement of statements) {
        writeOpen(wire, statement)
        writeExecute(wire)
      }
      wire.sync()
    })
  let finish: Parameters<typeof rawQuery>[3]
  const outcome = new Promise<RawResult[]>((resolve, reject) => {
    finish = (error, results) => {
      for (const statement of statements) noteOutcome(client.connection, statement, !error)
      if (error) reject(error)
      else if (results.length >= statements.length) resolve(results)
      else {
        // Somebody else has written to the connection, and our reply would reach the next caller.
        lease.abandon(OUT_OF_STEP)
        reject(new Error(OUT_OF_STEP))
      }
    }
  })
  const last = statements.at(-1) as Statement
  lease.submit(rawQuery(client, last, write, (error, results) => finish(error, results)))
  return lease.watch(outcome, signal)
}

/**
 * Runs statements in one round trip, after those of `before`, with their values in PostgreSQL's
 * default text forms. The first one's settings hold for all.
 */
async function sendAll(
  lease: Lease,
  statements: readonly Statement[],
  signal?: AbortSignal,
  before: readonly Statement[] = [],
): Promise<RawResult[]> {
  const afterwards = statements.map((statement) => planOutput(lease, statement)).find(Boolean)
  const { settings } = statements[0] ?? {}
  const first = [
    ...before,
    ...(settings ? [settings.apply] : []),
    ...(afterwards ? [PLAIN_OUTPUT] : []),
  ]
  const last = settings && lease.owner !== 'pool' ? [settings.restore] : []
  const results = await exchange(lease, [...first, ...statements, ...last], signal)
  const undo = afterwards?.(results[first.length - 1] as RawResult)
  if (undo) await exchange(lease, [undo])
  return results.slice(first.length, first.length + statements.length)
}

export async function send(
  lease: Lease,
  statement: Statement,
  signal?: AbortSignal,
  before?: readonly Statement[],
): Promise<RawResult> {
  return (await sendAll(lease, [statement], signal, before))[0] as RawResult
}

/** Runs statements on a connection of the source, and gives the connection back. */
export async function runAll(
  source: Source,
  statements: readonly Statement[],
  signal?: AbortSignal,
  cancelAfterMs = 0,
): Promise<RawResult[]> {
  const lease = await source.acquire(signal)
  if (lease.owner === 'pool') lease.cancelAfterMs = cancelAfterMs
  try {
    return await sendAll(lease, statements, signal)
  } catch (error) {
    // After a change to its tables, the connection's other named statements may be stale too.
    const isStale = isServerError(error) && STALE_STATEMENT.test(error.code ?? '')
    if (isStale && statements.some(({ name }) => name)) lease.retire()
    throw error
  } finally {
    lease.release()
  }
}

export async function run(
  source: Source,
  statement: Statement,
  signal?: AbortSignal,
): Promise<RawResult> {
  return (await runAll(source, [statement], signal))[0] as RawResult
}
