import { createHTTPHandler } from '@trpc/server/adapters/standalone'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import sirv from 'sirv'
import { appRouter } from './router.ts'

const api = createHTTPHandler({ router: appRouter, basePath: '/trpc/', allowMethodOverride: true })
const files = sirv('dist')
const server = createServer((request, response) =>
  (request.url?.startsWith('/trpc/') ? api : files)(request, response),
).listen(0, '127.0.0.1', () => {
  console.log(`ready at http://127.0.0.1:${(server.address() as AddressInfo).port}`)
})
