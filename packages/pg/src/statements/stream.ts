import { ignore, onAbort } from '../connection/waiting.ts'
import type { Batch, OpenCursor } from './open-cursor.ts'

export interface StreamPlan<Row> {
  readonly batchSize: number
  readonly signal: AbortSignal | undefined
  open(): Promise<OpenCursor>
  /** `before` is the number of rows in earlier batches. */
  toRows(batch: Batch, before: number): Row[] | Promise<Row[]>
  /** Called once, when the cursor is done with. */
  report(error: unknown, rowCount: number): void
}

/** Yields a cursor's rows in batches, and closes it however the loop ends. */
async function* streamBatches<Row>(plan: StreamPlan<Row>): AsyncGenerator<Row[], void> {
  const { batchSize, signal } = plan
  let cursor: OpenCursor | undefined
  let closing: Promise<void> | undefined
  let count = 0
  let stopListening = ignore
  const close = (error?: unknown): Promise<void> => {
    if (!closing) plan.report(error, count)
    return (closing ??= cursor?.close() ?? Promise.resolve())
  }
  try {
    cursor = await plan.open()
    while (!closing) {
      const batch = await cursor.read(batchSize)
      // From here until the next read the consumer has control, and may never come back.
      stopListening = onAbort(signal, () => void close(signal?.reason))
      const rows = await plan.toRows(batch, count)
      count += rows.length
      if (rows.length < batchSize) await close()
      yield rows
      stopListening()
      if (rows.length === batchSize) signal?.throwIfAborted()
    }
  } catch (error) {
    void close(error)
    throw error
  } finally {
    stopListening()
    await close()
  }
}

export async function* streamRows<Row>(plan: () => StreamPlan<Row>): AsyncGenerator<Row, void> {
  const planned = plan()
  for await (const rows of streamBatches(planned)) {
    for (const row of rows) {
      planned.signal?.throwIfAborted()
      yield row
    }
  }
}
