import { startPostgres } from '@qbe-kit/dev'
import { createDatabase } from '@qbe-kit/pg'
import type { Named } from '@qbe-kit/react'
import { sql } from '@qbe-kit/sql'
import { createHTTPHandler } from '@trpc/server/adapters/standalone'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import sirv from 'sirv'
import type { Listing } from './app.tsx'
import { books } from './books.ts'
import { render } from './render.tsx'
import { router, search } from './router.ts'
import { schema } from './schema.ts'

// The cluster is temporary, and stops when this process does.
const db = createDatabase((await startPostgres()).url)
for (const statement of [...schema, ...[...books.setupSql(), ...books.indexSql()].map(sql.raw)]) {
  await db.execute(statement)
}

const client = fileURLToPath(new URL('../client', import.meta.url))
const template = await readFile(`${client}/index.html`, 'utf8')
const serveFile = sirv(client)
const serveApi = createHTTPHandler({
  router,
  basePath: '/trpc/',
  createContext: () => ({ db }),
  allowMethodOverride: true,
  maxBodySize: 1_000_000,
  maxBatchSize: 20,
})

/** The good fields are searched. The form shows the issues of the others. */
async function list(query: string): Promise<Listing> {
  const { criteria, orderBy } = books.fromSearchParams(query)
  const { hits } = await search.find({ criteria, orderBy, limit: 200 }, { db })
  const facets = await search.facets(
    { criteria, names: ['publisher', 'subject'], limit: 50 },
    { db },
  )
  const names = Object.entries(facets).map(
    ([name, facet]) => [name, facet.values as Named[]] as const,
  )
  return { query, hits, names: Object.fromEntries(names) }
}

async function page(path: string, query: string): Promise<string> {
  const html = render(path === '/form' ? await list(query) : null)
  return template.replace('<!--app-->', () => html)
}

const server = createServer((request, response) => {
  const [path = '', ...query] = (request.url ?? '').split('?')
  if (path.startsWith('/trpc/')) serveApi(request, response)
  else if (path !== '/' && path !== '/form') serveFile(request, response)
  else {
    page(path, query.join('?')).then(
      (html) => response.setHeader('content-type', 'text/html; charset=utf-8').end(html),
      (error: unknown) => {
        console.error(error)
        response.writeHead(500).end('The search failed.')
      },
    )
  }
})

server.listen(Number(process.env.PORT ?? 3001), '127.0.0.1', () => {
  console.log(`The library is ready at http://127.0.0.1:${(server.address() as AddressInfo).port}`)
})
