import { PATIENCE_MS, type Lease, type Source } from '../connection/lease.ts'
import { settlesWithin } from '../connection/waiting.ts'
import { isServerError } from '../transient.ts'
import type { Statement } from './messages.ts'
import type { OpenCursor } from './open-cursor.ts'
import { openPortal } from './portal.ts'
import { run, send } from './send.ts'

const plain = (text: string): Statement => ({ text, values: [] })

// The consumer may take its time between batches, and means to read them all.
const BEGIN = [
  plain('BEGIN'),
  plain(`SELECT set_config('idle_in_transaction_session_timeout', '0', true),
    set_config('cursor_tuple_fraction', '1', true)`),
]
/** How DECLARE refuses a statement that is not a query, before any of it has run. */
const NOT_A_QUERY = /^(42601|42P11|0A000)$/

let declared = 0

function cursorFor({ text, values, settings }: Statement): {
  declare: Statement
  fetch: (count: number) => Statement
  close: Statement
} {
  const name = `qbe_cursor_${++declared}`
  return {
    declare: { text: `DECLARE ${name} NO SCROLL CURSOR FOR ${text}`, values, settings },
    fetch: (count) => plain(`FETCH ${count} FROM ${name}`),
    close: plain(`CLOSE ${name}`),
  }
}

/** Between its fetches the transaction can run other statements. */
async function declareInTransaction(
  source: Source,
  statement: Statement,
  signal?: AbortSignal,
): Promise<OpenCursor> {
  const cursor = cursorFor(statement)
  await run(source, cursor.declare, signal)
  return {
    read: (count) => run(source, cursor.fetch(count), signal),
    async close() {
      // A transaction that has failed or ended refuses this, and frees the cursor itself.
      if (source.inTransaction) await settlesWithin(run(source, cursor.close), PATIENCE_MS)
    },
  }
}

/** In a transaction of its own. Each fetch is a statement, so time limits apply to one batch. */
async function declareAlone(
  lease: Lease,
  statement: Statement,
  signal?: AbortSignal,
): Promise<OpenCursor> {
  const cursor = cursorFor(statement)
  let committing: Promise<unknown> | undefined
  // After a failure this rolls back.
  const commit = (): Promise<unknown> => (committing ??= send(lease, plain('COMMIT')))
  async function finish(): Promise<void> {
    if (lease.isAborted || !(await settlesWithin(commit(), PATIENCE_MS))) lease.retire()
  }
  try {
    await send(lease, cursor.declare, signal, BEGIN)
  } catch (error) {
    await finish()
    if (!isServerError(error) || !NOT_A_QUERY.test(error.code ?? '')) throw error
    return openPortal(lease, statement, signal)
  }
  return {
    async read(count) {
      const batch = await send(lease, cursor.fetch(count), signal)
      if (batch.rows.length < count) await commit()
      return batch
    },
    close: () => finish().then(() => lease.release()),
  }
}

export async function openCursor(
  source: Source,
  statement: Statement,
  signal?: AbortSignal,
): Promise<OpenCursor> {
  if (source.inTransaction) return declareInTransaction(source, statement, signal)
  const lease = await source.acquire(signal, 'a stream')
  try {
    signal?.throwIfAborted()
    const isOurs = lease.owner === 'pool' && lease.client.getTransactionStatus() === 'I'
    return await (isOurs ? declareAlone : openPortal)(lease, statement, signal)
  } catch (error) {
    lease.release()
    throw error
  }
}
