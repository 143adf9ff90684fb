import { defineQbe, QbeError, scalar } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { createTRPCClient, httpLink } from '@trpc/client'
import { initTRPC } from '@trpc/server'
import { createHTTPServer } from '@trpc/server/adapters/standalone'
import { once } from 'node:events'
import { afterAll, expect, it } from 'vitest'
import { z } from 'zod'
import { createSearch, searchProcedures } from '../index.ts'
import { idsOf } from '../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE docs (id int PRIMARY KEY, status text)`,
  `INSERT INTO docs VALUES (1, 'live'), (2, 'draft'), (3, 'live'), (4, 'live')`,
)
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: { status: scalar('status', { facet: true }) },
})
const search = createSearch(qbe, { db, select: sql`id` })
const t = initTRPC.create()
const shop = z.object({ shop: z.number() })
const onlyLive = ({ next, input }) => next({ input: { ...input, criteria: { status: 'live' } } })
const builders = {
  plain: t.procedure,
  live: t.procedure.input(shop).use(onlyLive),
  liveWithoutParser: t.procedure.use(onlyLive),
  clamped: t.procedure.input(z.object({ limit: z.number().transform((n) => Math.min(n, 2)) })),
  optional: t.procedure.input(shop.optional()),
  renamed: t.procedure.input(shop.transform((input) => ({ shopId: input.shop }))),
  byHand: t.procedure.input((raw) => ({ shopId: raw.shop })),
  loose: t.procedure.input(shop.loose()),
  noFacets: t.procedure.use(({ next }) => next({ input: { names: [] } })),
  bare: t.procedure.input(z.string()),
  ownPage: t.procedure.input(z.object({ page: z.string() })),
}
const wrapped = { ...search, find: (input) => search.find({ ...input, limit: 1 }) }
const router = t.router({
  ...Object.fromEntries(
    Object.entries(builders).map(([name, builder]) => [name, searchProcedures(builder, search)]),
  ),
  wrapped: searchProcedures(t.procedure, wrapped),
  withoutScreen: searchProcedures(t.procedure, { ...wrapped, screen: undefined }),
})
const server = createHTTPServer({ router }).listen(0, '127.0.0.1')
await once(server, 'listening')
afterAll(() => void server.close().closeAllConnections())
const client = createTRPCClient({
  links: [httpLink({ url: `http://127.0.0.1:${server.address().port}` })],
})

it.each([
  ['live', { shop: 1, criteria: {} }, [1, 3, 4]],
  ['live', { shop: 1, criteria: { status: 'draft' }, limit: 2 }, [1, 3]],
  ['liveWithoutParser', { criteria: {} }, [1, 3, 4]],
  ['liveWithoutParser', undefined, [1, 3, 4]],
  ['clamped', { limit: 100 }, [1, 2]],
  ['optional', undefined, [1, 2, 3, 4]],
  ['renamed', { shop: 1, criteria: { status: 'draft' } }, [2]],
  ['byHand', { shop: 1, criteria: { status: 'draft' } }, [2]],
  ['loose', { shop: 1, trace: 'x' }, [1, 2, 3, 4]],
  ['bare', 'shop', [1, 2, 3, 4]],
  ['ownPage', { page: 'home' }, [1, 2, 3, 4]],
])("lets the app's %s builder decide on %j", async (name, input, ids) => {
  expect(idsOf(await client[name].find.query(input))).toEqual(ids)
  const { page } = await client[name].screen.query(input)
  expect(idsOf(page)).toEqual(ids)
})

it.each([
  ['plain', { critera: {} }, 'critera'],
  ['live', { shop: 1, critera: {} }, 'critera'],
  ['optional', { shop: 1, filters: {} }, 'filters'],
  ['renamed', { shop: 1, filters: {} }, 'filters'],
  ['byHand', { shop: 1, filters: {} }, 'filters'],
  ['loose', { shop: 1, critera: {} }, 'critera'],
])('refuses a key that nobody knows, on the %s builder', async (name, input, key) => {
  const error = await failureOf(client[name].count.query(input))
  expect(error.data.httpStatus).toBe(400)
  expect(QbeError.from(error).issues).toMatchObject([{ path: [key], code: 'unknown_name' }])
})

it.each(['wrapped', 'withoutScreen'])(
  "makes a screen from the app's own calls: %s",
  async (name) => {
    const { page, count, facets } = await client[name].screen.query({ facetLimit: 1 })
    expect([idsOf(page), count.count, facets.status.values]).toEqual([
      [1],
      4,
      [{ value: 'live', count: 3 }],
    ])
  },
)

it('keeps a screen to the facets that the app allows', async () => {
  expect(await client.noFacets.facets.query({ names: ['status'] })).toEqual({})
  expect((await client.noFacets.screen.query({ facets: ['status'] })).facets).toEqual({})
})
