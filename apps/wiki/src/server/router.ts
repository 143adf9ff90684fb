import { searchProcedures } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { TRPCError } from '@trpc/server'
import { z } from 'zod'
import { sampleCredit } from '../sample/credit.ts'
import { search, summary, summaryColumns } from './search.ts'
import { procedure, router } from './trpc.ts'

type FindInput = Parameters<typeof search.find>[0]

const article = summary.extend({
  /** Plain text, with a blank line between paragraphs. */
  body: z.string(),
  externalLinks: z.boolean(),
})

export const appRouter = router({
  pages: searchProcedures(procedure, search),

  /** One page, whole. */
  article: procedure.input(z.object({ path: z.string() })).query(async ({ input, ctx, signal }) => {
    // PostgreSQL refuses NUL, and no stored path holds one.
    const path = input.path.normalize('NFC').replaceAll('\0', '\uFFFD')
    const page = await ctx.db.maybeOne(
      sql`
        SELECT ${summaryColumns}, doc -> 'externalLinks' AS "externalLinks",
          concat(doc ->> 'body', doc ->> 'overflow') AS body
        FROM wiki_pages WHERE doc ->> 'path' = ${path}`,
      { row: article, signal },
    )
    if (!page) throw new TRPCError({ code: 'NOT_FOUND', message: 'There is no page at this path.' })
    return page
  }),

  /** The statement that `pages.find` would run for the same input, which the search itself checks. */
  showSql: procedure
    .input((input) => input as FindInput)
    .query(({ input, ctx }) => search.statement(input, ctx)),

  /** The credit to show while the wiki holds the sample pages. */
  credit: procedure.query(async ({ ctx, signal }) => {
    const sample = sql`SELECT 1 FROM wiki_imports WHERE source = 'sample' LIMIT 1`
    return (await ctx.db.maybeOne(sample, { signal })) ? sampleCredit : null
  }),
})

export type AppRouter = typeof appRouter
