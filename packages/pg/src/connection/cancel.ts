import { isIP } from 'node:net'
import type pg from 'pg'
import { isPipelined, sendCancel, type Route } from './pg-internals.ts'
import { ignore, settlesWithin } from './waiting.ts'

const FIRST_RETRY_MS = 50
const streams = new WeakMap<pg.ClientBase, Route['stream']>()
const followed = new WeakSet<pg.Pool>()

/** A client forgets the `stream` function that made its socket, so the pool's is noted for it. */
export function followStreams(pool: pg.Pool): void {
  const { stream } = pool.options
  if (typeof stream !== 'function' || followed.has(pool)) return
  followed.add(pool)
  pool.on('acquire', (client) => streams.set(client, stream))
}

function routeOf(client: pg.Client): Route {
  const { host, port } = client
  const stream = streams.get(client)
  const tls: Route['tls'] = (given) => ({
    host,
    servername: isIP(host) ? undefined : host,
    ...given,
  })
  if (host.startsWith('/')) return { portOrPath: `${host}/.s.PGSQL.${port}`, stream, tls }
  if (stream) return { portOrPath: port, host, stream, tls }
  // The socket's own peer, since the name may stand for several servers.
  const peer = client.connection.stream as { remotePort?: number; remoteAddress?: string }
  const { remotePort = port, remoteAddress = host } = peer
  return { portOrPath: remotePort, host: remoteAddress, tls }
}

async function requestCancel(client: pg.Client, timeoutMs: number): Promise<void> {
  const request = sendCancel(client, routeOf(client))
  await settlesWithin(request.closed, timeoutMs)
  request.close()
}

/**
 * Cancels the running statement until it ends or the time is up. One request is not enough:
 * the server ignores one that overtakes the statement.
 */
export async function cancelStatement(
  client: pg.Client,
  statement: Promise<unknown>,
  timeoutMs: number,
): Promise<void> {
  const deadline = performance.now() + timeoutMs
  const timeLeft = (): number => Math.max(0, deadline - performance.now())
  const { stream } = client.connection
  // A pipelined client sends its next query without waiting, for the request to hit.
  if (isPipelined(client)) stream.cork()
  for (let pause = FIRST_RETRY_MS; timeLeft() > 0; pause *= 2) {
    // While pg cannot see this statement end, it starts no other.
    stream.pause()
    await requestCancel(client, timeLeft()).catch(ignore)
    stream.resume()
    if (await settlesWithin(statement, Math.min(pause, timeLeft()))) break
  }
  if (isPipelined(client)) stream.uncork()
}
