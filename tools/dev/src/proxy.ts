import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'

const CANCEL_REQUEST = 80877102

/** A loopback proxy in front of a test server. Set its members to make it misbehave. */
export interface FaultyProxy {
  url: string
  /** Nothing passes in either direction, and nobody hangs up. */
  isSilent: boolean
  /** Cuts the connection that takes the server's output past this many more bytes. */
  cutAfterBytes: number
  cancelDelayMs: number
  cancelsToDrop: number
  /** Added to each round trip, as by a database that is further away. */
  latencyMs: number
  /** How often a client has spoken after hearing from the server, and how many have connected. */
  roundTrips: number
  connections: number
  close: () => void
}

export async function startProxy(databaseUrl: string): Promise<FaultyProxy> {
  const url = new URL(databaseUrl)
  const target = { host: url.hostname, port: Number(url.port || 5432) }
  const sockets = new Set<Socket>()

  function link(socket: Socket, other: Socket): void {
    sockets.add(socket.setNoDelay().on('error', () => undefined))
    socket.on('end', () => {
      if (!proxy.isSilent) other.end()
    })
    socket.on('close', () => {
      sockets.delete(socket)
      if (!proxy.isSilent) other.destroySoon()
    })
  }

  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(target)
    link(client, upstream)
    link(upstream, client)
    proxy.connections++
    let hasReplied = true
    client.on('data', (data) => {
      if (proxy.isSilent) return
      if (hasReplied) proxy.roundTrips++
      hasReplied = false
      const isCancel = data.length === 16 && data.readInt32BE(4) === CANCEL_REQUEST
      const delay = proxy.latencyMs + (isCancel ? proxy.cancelDelayMs : 0)
      if (isCancel && proxy.cancelsToDrop-- > 0) client.destroy()
      else if (delay > 0) setTimeout(() => upstream.write(data), delay)
      else upstream.write(data)
    })
    upstream.on('data', (data) => {
      if (proxy.isSilent) return
      hasReplied = true
      client.write(data.subarray(0, Math.min(data.length, proxy.cutAfterBytes)))
      if ((proxy.cutAfterBytes -= data.length) > 0) return
      proxy.cutAfterBytes = Infinity
      upstream.destroy()
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  const proxy: FaultyProxy = {
    url: url.href,
    isSilent: false,
    cutAfterBytes: Infinity,
    cancelDelayMs: 0,
    cancelsToDrop: 0,
    latencyMs: 0,
    roundTrips: 0,
    connections: 0,
    close() {
      server.close()
      for (const socket of sockets) socket.destroy()
    },
  }
  return proxy
}
