import { defineQbe, QbeError, scalar } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { createTRPCClient, httpLink } from '@trpc/client'
import { initTRPC, TRPCError } from '@trpc/server'
import { createHTTPServer } from '@trpc/server/adapters/standalone'
import { once } from 'node:events'
import { afterAll, expect, it } from 'vitest'
import { z } from 'zod'
import { createSearch, searchProcedures } from '../index.ts'
import { idsOf } from '../testing/pages.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TYPE size AS ENUM ('s', 'l')`,
  `CREATE TABLE docs (id int PRIMARY KEY, team text, size size, state jsonb)`,
  `INSERT INTO docs VALUES (1, 'a', 's', '{"stars": 3, "n": "top-secret"}'), (2, 'a', 'l', '{"stars": 5}'), (3, 'b', 's', '{}')`,
)
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    stars: scalar('stars', { type: 'int' }),
    n: scalar('n', { type: 'int' }),
    size: scalar(sql.identifier('size'), { facet: true, suggest: true }),
  },
})
const logged = []
const search = createSearch(qbe, {
  db,
  select: sql`id`,
  scope({ team }) {
    if (!team) throw new TRPCError({ code: 'UNAUTHORIZED' })
    return sql`team = ${team}`
  },
  onError: (error) => logged.push(error),
})
const t = initTRPC.context().create({ isDev: true })
const router = t.router({
  docs: searchProcedures(
    t.procedure.use(({ next }) => next({ ctx: { team: 'a' } })),
    search,
  ),
  anonymous: searchProcedures(t.procedure, search),
  byTeam: searchProcedures(
    t.procedure
      .input(z.object({ team: z.string() }))
      .use(({ next, input }) => next({ ctx: input })),
    search,
  ),
})
const server = createHTTPServer({ router, createContext: () => ({}) }).listen(0, '127.0.0.1')
await once(server, 'listening')
afterAll(() => void server.close().closeAllConnections())
const client = createTRPCClient({
  links: [httpLink({ url: `http://127.0.0.1:${server.address().port}` })],
})

it("serves each call under the builder's middleware", async () => {
  const first = await client.docs.find.query({
    orderBy: [['stars', true]],
    limit: 1,
    cursor: null,
    direction: 'forward',
  })
  const second = await client.docs.find.query({
    orderBy: [['stars', true]],
    cursor: first.nextCursor,
  })
  expect(idsOf(first, second)).toEqual([2, 1])
  expect(await client.docs.count.query()).toEqual({ count: 2, accuracy: 'exact' })
  expect((await client.docs.facets.query({ names: ['size'] })).size.values).toEqual([
    { value: 's', count: 1 },
    { value: 'l', count: 1 },
  ])
  expect(await client.docs.suggest.query({ name: 'size', text: 'l' })).toEqual([
    { value: 'l', count: 1 },
  ])
  expect(await client.docs.describe.query()).toEqual(qbe.describe())
  expect(idsOf(await client.byTeam.find.query({ team: 'b' }))).toEqual([3])
})

it.each([
  [{ stars: { min: 'x' } }, ['criteria', 'stars', 'min']],
  // Only the database knows this column's labels.
  [{ size: 'xl' }, ['criteria', 'size']],
  [{ stars: 3, $not: { size: ['s', 'xl'] } }, ['criteria', '$not', 'size']],
])('refuses %j as BAD_REQUEST, with its path', async (criteria, path) => {
  const error = await failureOf(client.docs.find.query({ criteria }))
  expect(error.data.code).toBe('BAD_REQUEST')
  expect(QbeError.from(error)).toMatchObject({
    code: 'invalid_input',
    retryable: false,
    issues: [{ path }],
  })
  expect(logged).toEqual([])
})

it("passes on a scope's own tRPC error", async () => {
  expect((await failureOf(client.anonymous.count.query({}))).data.code).toBe('UNAUTHORIZED')
})

it('logs a database error with advice, and tells the client nothing', async () => {
  const error = await failureOf(client.docs.find.query({ criteria: { n: 1 } }))
  expect(JSON.parse(error.message)).toEqual({
    code: 'internal',
    message: 'The search failed.',
    issues: [],
    retryable: false,
  })
  expect(error.data).toEqual({ code: 'INTERNAL_SERVER_ERROR', httpStatus: 500, path: 'docs.find' })
  expect(logged).toMatchObject([
    {
      message: expect.stringContaining('lenient'),
      cause: { message: expect.stringContaining('top-secret') },
    },
  ])
})
