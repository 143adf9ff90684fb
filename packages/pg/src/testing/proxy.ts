import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'
import { onTestFinished } from 'vitest'

const CANCEL_REQUEST = 80877102

/** A loopback proxy in front of the test server, which can misbehave on demand. */
export async function startProxy(databaseUrl: string) {
  const target = new URL(databaseUrl)
  const sockets = new Set<Socket>()
  const proxy = {
    url: '',
    /** Nothing passes in either direction, and nobody hangs up. */
    isSilent: false,
    /** Cuts the connection that takes the server's output past this many more bytes. */
    cutAfterBytes: Infinity,
    cancelDelayMs: 0,
    cancelsToDrop: 0,
  }
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const upstream = connect(Number(target.port || 5432), target.hostname)
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket.setNoDelay().on('error', () => undefined))
      socket.on('end', () => proxy.isSilent || other.end())
      socket.on('close', () => proxy.isSilent || other.destroySoon())
    }
    client.on('data', (data) => {
      if (proxy.isSilent) return
      if (data.length !== 16 || data.readInt32BE(4) !== CANCEL_REQUEST) upstream.write(data)
      else if (proxy.cancelsToDrop-- > 0) client.destroy()
      else setTimeout(() => upstream.write(data), proxy.cancelDelayMs)
    })
    upstream.on('data', (data) => {
      if (proxy.isSilent) return
      client.write(data.subarray(0, Math.min(data.length, proxy.cutAfterBytes)))
      if ((proxy.cutAfterBytes -= data.length) > 0) return
      proxy.cutAfterBytes = Infinity
      upstream.destroy()
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close()
    for (const socket of sockets) socket.destroy()
  })
  const url = new URL(databaseUrl)
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`
  proxy.url = url.href
  return proxy
}
