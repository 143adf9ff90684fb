import type { IncomingMessage, ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { ReadableStream } from 'node:stream/web'

/** A request's body as text, or `undefined` if it is longer than `maxBytes`. */
export async function readBody(
  request: IncomingMessage,
  maxBytes: number,
): Promise<string | undefined> {
  const chunks: Buffer[] = []
  let bytes = 0
  // The excess is read and dropped: a client that is cut off while sending never sees the refusal.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length
    if (bytes <= maxBytes) chunks.push(chunk)
  }
  return bytes <= maxBytes ? Buffer.concat(chunks).toString() : undefined
}

/**
 * Sends a Fetch-API response, reading it only as fast as the client takes it. `answer` gets a signal
 * that aborts if the client leaves. A body that fails midway resets the connection: a plain close
 * would look complete to an HTTP/1.0 client, as many proxies are.
 */
export async function answerWith(
  answer: (signal: AbortSignal) => Promise<Response>,
  response: ServerResponse,
): Promise<void> {
  const leaving = new AbortController()
  response.once('close', () => {
    if (!response.writableFinished) leaving.abort()
  })
  const { status, headers, body } = await answer(leaving.signal)
  response.writeHead(status, Object.fromEntries(headers))
  if (!body || response.req.method === 'HEAD' || response.destroyed) {
    await body?.cancel()
    response.end()
    return
  }

  const source = Readable.fromWeb(body as ReadableStream<Uint8Array>)
  source.once('error', () => {
    if (!response.destroyed) response.socket?.resetAndDestroy()
  })
  // Either the client left, or the body failed and the reset has told it so.
  await pipeline(source, response).catch(() => undefined)
}
