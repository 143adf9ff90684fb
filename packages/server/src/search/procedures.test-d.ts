import { defineQbe, scalar, textArray } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { createTRPCClient } from '@trpc/client'
import { initTRPC } from '@trpc/server'
import pg from 'pg'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { createExportHandler, createSearch, searchProcedures } from '../index.ts'

const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: { stars: scalar('stars', { type: 'int' }), tags: textArray('tags') },
})
const db = new pg.Pool()
const open = createSearch(qbe, { db, select: sql`id` })
const scoped = createSearch(qbe, {
  db,
  select: sql`id, at`,
  row: z.object({ id: z.number(), at: z.coerce.date() }),
  scope: (context: { team: string }) => sql`team = ${context.team}`,
})

expectTypeOf((await open.find({})).hits[0]?.row).toEqualTypeOf<
  Record<string, unknown> | undefined
>()
expectTypeOf((await scoped.find({}, { team: 'a' })).hits[0]?.row.at).toEqualTypeOf<
  Date | undefined
>()
expectTypeOf(await open.facets({ names: ['tags'] })).toHaveProperty('tags')
// @ts-expect-error -- the scope needs its context
await scoped.find({})
// @ts-expect-error -- the scope needs its context
createExportHandler(scoped)
// @ts-expect-error -- nothing leaves by default
createSearch(qbe, { db })
// @ts-expect-error -- no order
createSearch(qbe, { db, select: sql`id`, defaultOrder: ['tags'] })

const t = initTRPC.context<{ team?: string }>().create()
const signedIn = t.procedure.use(({ next, ctx }) => next({ ctx: { team: ctx.team ?? '' } }))
// @ts-expect-error -- without the middleware, the team may be missing
searchProcedures(t.procedure, scoped)

export const router = t.router({
  open: searchProcedures(t.procedure, open),
  docs: searchProcedures(signedIn, scoped),
  shop: searchProcedures(signedIn.input(z.object({ shop: z.number() })), scoped),
})
const client = createTRPCClient<typeof router>({ links: [] })

const { hits } = await client.docs.find.query({
  criteria: { stars: { min: 1 } },
  orderBy: [['stars', true]],
})
// After JSON, the date is a string.
expectTypeOf(hits[0]?.row).toEqualTypeOf<{ id: number; at: string } | undefined>()
expectTypeOf((await client.open.describe.query()).fields).toBeArray()
await client.shop.count.query({ shop: 1 })
// @ts-expect-error -- the builder's own input
await client.shop.count.query({})
// @ts-expect-error -- a misspelt helper
await client.docs.count.query({ criteria: { starz: 1 } })
// @ts-expect-error -- no order
await client.docs.find.query({ orderBy: ['tags'] })
// @ts-expect-error -- a misspelt helper
await client.docs.facets.query({ names: ['tag'] })
