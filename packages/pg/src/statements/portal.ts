import { PATIENCE_MS, type Lease } from '../connection/lease.ts'
import { isPipelined, portalQuery } from '../connection/pg-internals.ts'
import { pipelineRefusal } from '../connection/supported.ts'
import { ignore, settlesWithin } from '../connection/waiting.ts'
import { together, writeExecute, writeOpen, type Statement } from './messages.ts'
import type { Batch, OpenCursor } from './open-cursor.ts'
import { givesValues, PLAIN_OUTPUT } from './output-settings.ts'

/**
 * A protocol-level cursor, for where DECLARE will not do. It takes any statement, and it keeps
 * other queries waiting where a transaction of ours would take them in.
 */
export function openPortal(lease: Lease, statement: Statement, signal?: AbortSignal): OpenCursor {
  if (isPipelined(lease.client)) {
    throw pipelineRefusal('a stream must be a SELECT, on a pool or in a transaction')
  }
  const wire = lease.client.connection
  let state: 'unsent' | 'open' | 'synced' | 'over' = 'unsent'
  const preamble = [
    ...(statement.settings ? [statement.settings.apply] : []),
    ...(givesValues(statement) ? [PLAIN_OUTPUT] : []),
  ]
  let pendingPreamble = preamble.length
  let isReading = false
  let batch: Batch = { fields: [], rows: [] }
  let failure: Error | undefined
  let waiter = { resolve: ignore, reject: ignore as (error: Error) => void }

  /** The only Sync, so that the server says once that it is ready. */
  const sync = (): void => {
    if (state !== 'open') return
    state = 'synced'
    wire.sync()
  }
  const ask = (count: number): void => {
    writeExecute(wire, count)
    wire.flush()
  }
  const start = (count: number): void => {
    const write = (): void => {
      state = 'open'
      for (const each of preamble) {
        writeOpen(wire, each)
        writeExecute(wire)
      }
      writeOpen(wire, statement)
      ask(count)
    }
    const query = portalQuery(() => together(wire, write), {
      onFields: (fields) => (batch = { fields, rows: [] }),
      onRow: (cells) => batch.rows.push(cells),
      onSuspended: () => waiter.resolve(),
      onComplete() {
        if (pendingPreamble-- > 0) batch = { fields: [], rows: [] }
        else sync()
      },
      onError(error) {
        sync()
        state = 'over'
        waiter.reject((failure ??= error))
      },
      onReady() {
        state = 'over'
        waiter.resolve()
      },
    })
    lease.submit(query)
  }
  const reply = (): Promise<void> =>
    new Promise((resolve, reject) => (waiter = { resolve, reject }))

  return {
    async read(count) {
      if (failure) await lease.watch(Promise.reject(failure))
      batch = { fields: batch.fields, rows: [] }
      if (state === 'over') return batch
      if (state === 'unsent') start(count)
      else together(wire, () => ask(count))
      isReading = true
      await lease.watch(reply(), signal)
      isReading = false
      return batch
    },
    async close() {
      // An aborted read may yet succeed, and would leave the portal open.
      if (isReading) lease.afterCancel(sync)
      else if (state === 'open') {
        sync()
        if (!(await settlesWithin(lease.watch(reply()), PATIENCE_MS))) lease.retire()
      }
      lease.release()
    },
  }
}
