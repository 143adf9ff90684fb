import type { EventEmitter } from 'node:events'
import { isIP, type Socket } from 'node:net'
import type { ConnectionOptions } from 'node:tls'
import pg from 'pg'
import { ignore, settlesWithin } from './waiting.ts'

// What pg has, but does not declare.
interface Backend {
  readonly processID: number
  readonly secretKey: number
  readonly ssl: boolean | ConnectionOptions
  readonly sslNegotiation?: string
  readonly connection: Wire
}
interface Wire extends EventEmitter {
  readonly stream: Socket
  connect(portOrPath: number | string, host?: string): void
  requestSsl(): void
  cancel(processID: number, secretKey: number): void
}
const Wire = pg.Connection as unknown as new (config: object) => Wire

const FIRST_RETRY_MS = 50

function tlsOptions(host: string, ssl: Backend['ssl']): ConnectionOptions | false {
  if (ssl === false) return false
  // pg makes the key non-enumerable.
  const given = ssl === true ? {} : { ...ssl, key: ssl.key }
  return { host, servername: isIP(host) ? undefined : host, ...given }
}

/** Resolves when the server has acted on the request, which it shows by hanging up. */
async function requestCancel(client: pg.Client, timeoutMs: number): Promise<void> {
  const { processID, secretKey, ssl, sslNegotiation, connection } = client as unknown as Backend
  const wire = new Wire({ ssl: tlsOptions(client.host, ssl), sslNegotiation })
  const closed = new Promise((resolve) => wire.once('end', resolve).on('error', resolve))
  wire.once(ssl ? 'sslconnect' : 'connect', () => wire.cancel(processID, secretKey))
  if (ssl && sslNegotiation !== 'direct') wire.once('connect', () => wire.requestSsl())
  if (client.host.startsWith('/')) wire.connect(`${client.host}/.s.PGSQL.${client.port}`)
  // The address, since the name may stand for several servers.
  else wire.connect(client.port, connection.stream.remoteAddress ?? client.host)
  await settlesWithin(closed, timeoutMs)
  wire.stream.destroy()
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
  for (let pause = FIRST_RETRY_MS; timeLeft() > 0; pause *= 2) {
    // While pg cannot see this statement end, it starts no other for the request to hit.
    stream.pause()
    await requestCancel(client, timeLeft()).catch(ignore)
    stream.resume()
    if (await settlesWithin(statement, Math.min(pause, timeLeft()))) return
  }
}
