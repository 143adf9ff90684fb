import { once } from 'node:events'
import { createServer, type RequestListener, type Server } from 'node:http'
import { isIPv6, type AddressInfo } from 'node:net'
import type { Address } from '../settings.ts'
import { messageOf } from '../terminal/run-command.ts'

const drainTimeoutMs = 10_000

/** Fails at once on an address that cannot be used. Gives its port, which for port 0 is a free one. */
export async function checkAddress(address: Address): Promise<number> {
  const server = createServer()
  const port = await listen(server, address)
  await once(server.close(), 'close')
  return port
}

/** Serves until `stopping` aborts, then lets the requests in hand finish, for ten seconds at most. */
export async function serveUntil(
  stopping: AbortSignal,
  address: Address,
  app: RequestListener,
  onListening?: (url: string) => void,
): Promise<void> {
  stopping.throwIfAborted()
  const stopped = once(stopping, 'abort')
  const server = createServer({ requestTimeout: 30_000 }, app)
  const closeUnusedConnections = trackConnections(server)
  const port = await listen(server, address)
  onListening?.(urlOf({ ...address, port }))

  await stopped
  const closed = once(server.close(), 'close')
  closeUnusedConnections()
  const deadline = setTimeout(() => server.closeAllConnections(), drainTimeoutMs)
  await closed
  clearTimeout(deadline)
}

export function urlOf({ host, port }: Address): string {
  const reachable = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`
}

/**
 * Gives a function that closes each connection as soon as it has no request. Node alone would wait
 * for those that browsers open in advance, and for those that fall idle after `close()`.
 */
function trackConnections(server: Server): () => void {
  const unused = new Set<{ destroy: () => void }>()
  server.on('connection', (socket) => {
    unused.add(socket.once('close', () => unused.delete(socket)))
  })
  server.on('request', ({ socket }, response) => {
    unused.delete(socket)
    response.once('close', () => {
      if (!server.listening) socket.destroySoon()
    })
  })
  return () => unused.forEach((socket) => socket.destroy())
}

async function listen(server: Server, { host, port }: Address): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening')
    return (server.address() as AddressInfo).port
  } catch (cause) {
    const message =
      (cause as NodeJS.ErrnoException).code === 'EADDRINUSE'
        ? `Port ${port} is already in use on ${host}. Set PORT to another, or to 0 for any free one.`
        : `Cannot listen on HOST ${host}, PORT ${port}: ${messageOf(cause)}`
    throw new Error(message, { cause })
  }
}
