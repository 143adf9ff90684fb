import type { UseQueryOptions } from '@tanstack/react-query'
import { createTRPCClient, httpBatchStreamLink } from '@trpc/client'
import type { Article } from '../server/article/read-article.ts'
import type { AppRouter } from '../server/router.ts'

export const api = createTRPCClient<AppRouter>({
  // A POST has room for the longest search, and a stream gives each answer when it is ready.
  links: [httpBatchStreamLink({ url: '/trpc', methodOverride: 'POST', maxItems: 20 })],
})

export type Summary = Awaited<ReturnType<typeof api.pages.find.query>>['hits'][number]['row']

export const articleQuery = (path: string): UseQueryOptions<Article> => ({
  queryKey: ['article', path],
  queryFn: ({ signal }) => api.article.query({ path }, { signal }),
  networkMode: 'always',
})
