import Cursor from 'pg-cursor'
import { PATIENCE_MS, type Lease, type Source } from '../connection/lease.ts'
import { ignore, settlesWithin } from '../connection/waiting.ts'
import { RAW_TYPES, refuseCopy, run, type RawResult, type Statement } from './send.ts'

export type Batch = Pick<RawResult, 'fields' | 'rows'>

export interface OpenCursor {
  read(count: number): Promise<Batch>
  /** Never rejects. */
  close(): Promise<void>
}

interface Failable {
  handleError(error: Error): void
}

let declared = 0

/** A protocol-level cursor, which needs no transaction but has the connection to itself. */
function openPortal(lease: Lease, { text, values }: Statement, signal?: AbortSignal): OpenCursor {
  const cursor = new Cursor(text, values, { rowMode: 'array', types: RAW_TYPES })
  let isSound = true
  let failure: Error | undefined
  let interrupt: (error: Error) => void = ignore
  // pg-cursor drops an error that comes after the last row, and the read would never end.
  const failable = cursor as unknown as Failable
  const handleError = failable.handleError.bind(cursor)
  failable.handleError = (error) => {
    interrupt((failure ??= error))
    handleError(error)
  }
  // It also lacks these two, and pg would throw out of the socket's handler.
  lease.submit(Object.assign(cursor, { handleCopyInResponse: refuseCopy, handleCopyData: ignore }))

  const step = <T>(start: (resolve: (value: T) => void) => void): Promise<T> =>
    new Promise((resolve, reject) => {
      interrupt = reject
      if (failure) reject(failure)
      else start(resolve)
    })
  return {
    async read(count) {
      isSound = false
      const batch = step<Batch>((resolve) => {
        cursor.read(count, (error, rows: Batch['rows'], result?: Partial<Batch>) => {
          if (!error) resolve({ rows, fields: result?.fields ?? [] })
        })
      })
      const result = await lease.watch(batch, signal)
      isSound = true
      return result
    },
    async close() {
      if (isSound) {
        const closed = lease.watch(step((resolve) => cursor.close(resolve)))
        if (!(await settlesWithin(closed, PATIENCE_MS))) lease.retire()
      } else if (!failure) {
        // The aborted read may yet succeed, and would leave the portal open.
        lease.afterCancel(() => failure ?? cursor.close(ignore))
      }
      lease.release()
    },
  }
}

/** A SQL cursor, between whose fetches the transaction can run other statements. */
async function declare(
  source: Source,
  { text, values }: Statement,
  signal?: AbortSignal,
): Promise<OpenCursor> {
  const name = `qbe_cursor_${++declared}`
  await run(source, { text: `DECLARE ${name} NO SCROLL CURSOR FOR ${text}`, values }, signal)
  return {
    read: (count) => run(source, { text: `FETCH ${count} FROM ${name}`, values: [] }, signal),
    async close() {
      // A transaction that has failed or ended refuses this, and frees the cursor itself.
      if (!source.inTransaction) return
      await settlesWithin(run(source, { text: `CLOSE ${name}`, values: [] }), PATIENCE_MS)
    },
  }
}

export async function openCursor(
  source: Source,
  statement: Statement,
  signal?: AbortSignal,
): Promise<OpenCursor> {
  if (source.inTransaction) return declare(source, statement, signal)
  const lease = await source.acquire(signal, 'a stream')
  try {
    signal?.throwIfAborted()
    return openPortal(lease, statement, signal)
  } catch (error) {
    lease.release()
    throw error
  }
}
