import { createApp } from '../server/app.ts'
import { serveUntil } from '../server/listen.ts'

/** Serves the app from this process, on a free port. */
export function serve(db, clientFolder) {
  const stopping = new AbortController()
  return new Promise((resolve, reject) => {
    const address = { host: '127.0.0.1', port: 0 }
    const served = serveUntil(stopping.signal, address, createApp(db, clientFolder), (url) =>
      resolve({ url, stop: () => (stopping.abort(), served) }),
    )
    served.catch(reject)
  })
}
