import { QbeError } from '@qbe-kit/core'
import type { Format } from './formats.ts'

const ROWS_PER_CHUNK = 200

export async function take(rows: AsyncIterator<unknown>): Promise<unknown[]> {
  const batch: unknown[] = []
  while (batch.length < ROWS_PER_CHUNK) {
    const next = await rows.next()
    if (next.done) break
    batch.push(next.value)
  }
  return batch
}

interface Export {
  readonly rows: AsyncGenerator<unknown, void>
  readonly first: unknown[]
  readonly format: Format
  readonly columns: string[]
  readonly stop: AbortController
  readonly stallTimeout: number
}

/** Reads rows only as fast as the client takes them. It closes after the last row, and else errors. */
export function toBody(source: Export): ReadableStream<Uint8Array> {
  const { rows, first, format, columns, stop, stallTimeout } = source
  const encoder = new TextEncoder()
  let controller: ReadableStreamDefaultController<Uint8Array>
  let stall: NodeJS.Timeout | undefined

  async function abandon(error: unknown): Promise<void> {
    clearTimeout(stall)
    stop.signal.removeEventListener('abort', onLeave)
    controller.error(error)
    stop.abort()
    await rows.return().catch(() => undefined)
  }
  const cancel = (message: string): void => void abandon(new QbeError('cancelled', message))
  const onLeave = (): void => cancel('The client left.')

  async function send(batch: Promise<unknown[]> | unknown[], head = ''): Promise<void> {
    clearTimeout(stall)
    try {
      const taken = await batch
      stop.signal.throwIfAborted()
      controller.enqueue(encoder.encode(head + format.lines(taken, columns)))
      if (taken.length < ROWS_PER_CHUNK) {
        stop.signal.removeEventListener('abort', onLeave)
        controller.close()
      } else {
        stall = setTimeout(cancel, stallTimeout, `The client read nothing for ${stallTimeout} ms.`)
      }
    } catch (error) {
      await abandon(error)
    }
  }

  return new ReadableStream({
    start(given) {
      controller = given
      stop.signal.addEventListener('abort', onLeave)
      return send(first, format.head(columns))
    },
    pull: () => send(take(rows)),
    cancel: abandon,
  })
}
