import { setImmediate } from 'node:timers/promises'
import copyStreams from 'pg-copy-streams'
import type { Lease } from '../connection/lease.ts'
import { isPipelined } from '../connection/pg-internals.ts'
import { pipelineRefusal } from '../connection/supported.ts'
import { ignore, onAbort } from '../connection/waiting.ts'

/**
 * Feeds chunks to a `COPY FROM STDIN` and returns the row count. `pipeline` will not do:
 * pg-copy-streams throws when it is written to or destroyed after the server's error.
 */
export async function copy(
  lease: Lease,
  text: string,
  chunks: (isOver: () => boolean) => AsyncIterable<string>,
  given?: AbortSignal,
): Promise<number> {
  given?.throwIfAborted()
  if (isPipelined(lease.client)) throw pipelineRefusal('copyFrom cannot run')
  const stopped = new AbortController()
  const { signal } = stopped
  // The time limit is for each wait on the server, and leaves out the source's own time.
  let stopTimer = ignore
  const awaitServer = (): void => void (stopTimer = lease.startTimer((e) => stopped.abort(e)))
  const stream = copyStreams.from(text)
  lease.submit(stream)
  const stopListening = onAbort(given, () => stopped.abort(given?.reason))
  let isOver = false
  let wake = ignore
  let sourceFailure: { error: unknown } | undefined
  const finished = new Promise((resolve, reject) => {
    stream.on('finish', resolve).on('error', (error) => {
      isOver = true
      wake()
      reject(error)
    })
  })
  const abandon = (): void => {
    if (isOver) return
    isOver = true
    wake()
    stream.destroy(new Error('the client gave up'))
  }
  const feed = async (): Promise<void> => {
    const hasStopped = (): boolean => isOver
    for await (const chunk of chunks(hasStopped)) {
      if (hasStopped()) return
      await new Promise<void>((resolve) => {
        wake = resolve
        awaitServer()
        stream.write(chunk, () => resolve())
      })
      stopTimer()
      // A server that keeps up never makes a write wait, and its error would go unread.
      await setImmediate()
      if (hasStopped()) return
    }
    if (hasStopped()) return
    isOver = true
    awaitServer()
    stream.end()
  }

  // A server that is waiting for data does not see a cancel request.
  onAbort(signal, abandon)
  feed().catch((error: unknown) => {
    if (!isOver) sourceFailure = { error }
    abandon()
  })
  try {
    await lease.watch(finished, signal, false)
    return stream.rowCount
  } catch (error) {
    throw sourceFailure ? sourceFailure.error : error
  } finally {
    stopTimer()
    stopListening()
  }
}
