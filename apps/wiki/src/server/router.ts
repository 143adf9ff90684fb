import { searchProcedures } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { z } from 'zod'
import { pages } from '../pages.ts'
import { sampleCredit } from '../sample/credit.ts'
import { readArticle, readPage } from './article/read-article.ts'
import { wordsToMark } from './article/words-to-mark.ts'
import { hit, hitColumns, searchPages, type PageSearch } from './search.ts'
import { procedure, router } from './trpc.ts'

type FindInput = Parameters<PageSearch['find']>[0]

const atPath = z.object({ path: z.string() })

/** The API of a wiki whose language has this text search configuration. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- tRPC infers the type
export function createRouter(stemmer: string) {
  const search = searchPages(stemmer, hitColumns, hit)
  return router({
    pages: searchProcedures(procedure, search),

    /** One page, whole. */
    article: procedure
      .input(atPath)
      .query(({ input, ctx, signal }) => readArticle(ctx.db, input.path, signal)),

    /** The words to mark in a page that a search for `text` led to. */
    marks: procedure
      .input(atPath.extend({ text: z.string() }))
      .query(async ({ input, ctx: { db }, signal }) => {
        const page = await readPage(db, input.path, signal)
        return wordsToMark({ db, search, stemmer }, page, input.text, signal)
      }),

    /** The five pages most like this one. */
    similar: procedure.input(atPath).query(async ({ input, ctx, signal }) => {
      const { path, title, body } = await readPage(ctx.db, input.path, signal)
      const criteria = pages.example({ text: `${title}\n${body}` })
      if (!criteria.text) return []
      const { hits } = await search.find({ criteria, limit: 6 }, ctx, { signal })
      return hits.flatMap(({ row }) => (row.path === path ? [] : row)).slice(0, 5)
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
}

/** The API of an English wiki. */
export const appRouter = createRouter('english')

export type AppRouter = typeof appRouter
