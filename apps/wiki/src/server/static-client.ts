import type { RequestListener } from 'node:http'
import sirv from 'sirv'
import { say } from './say.ts'

/** The addresses that the client routes by itself. An article's path may hold dots. */
const clientRoute = /^\/(wiki\/.*)?$/

/** Serves the built client. */
export function staticClient(directory: string): RequestListener {
  const serveFile = sirv(directory, {
    // Looks at the disk each time, so that a build made while serving is picked up.
    dev: true,
    etag: true,
    setHeaders(response, pathname) {
      // Vite names these files by their content.
      if (pathname.startsWith('/assets/')) {
        response.setHeader('Cache-Control', 'public, max-age=31536000, immutable')
      }
    },
  })
  return (request, response) => {
    // sirv throws on a reversed range, and nothing here is large enough to need one.
    delete request.headers.range
    if (clientRoute.test(request.url?.split('?')[0] ?? '')) request.url = '/index.html'
    serveFile(request, response, () => say(response, 404, 'Not found'))
  }
}
