import { createSearch, searchProcedures } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { initTRPC, TRPCError } from '@trpc/server'
import { and, eq } from 'drizzle-orm'
import superjson from 'superjson'
import { z } from 'zod'
import { db, pool } from '@/db'
import { postsTable } from '@/db/schema'
import { posts } from '@/posts'
import type { Session } from './session'

const t = initTRPC.context<Session>().create({ transformer: superjson })

const protectedProcedure = t.procedure.use(({ ctx: { team }, next }) => {
  if (!team) throw new TRPCError({ code: 'UNAUTHORIZED' })
  return next({ ctx: { team } })
})

const search = createSearch(posts, {
  db: pool,
  select: sql`id, title, body, status, created_at AS created`,
  row: z.object({
    id: z.number(),
    title: z.string(),
    body: z.string(),
    status: z.enum(['DRAFT', 'PUBLISHED']),
    created: z.coerce.date(),
  }),
  scope: ({ team }: { team: string }) => sql`team = ${team}`,
})

export const appRouter = t.router({
  posts: {
    ...searchProcedures(protectedProcedure, search),
    publish: protectedProcedure.input(z.int32()).mutation(async ({ input: id, ctx }) => {
      await db
        .update(postsTable)
        .set({ status: 'PUBLISHED' })
        .where(and(eq(postsTable.id, id), eq(postsTable.team, ctx.team)))
    }),
  },
})

export type AppRouter = typeof appRouter
