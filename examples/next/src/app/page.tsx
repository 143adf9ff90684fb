import { loadSearch } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { appRouter } from '@/server/router'
import { readSession } from '@/server/session'
import { PostSearch } from './post-search'

export default async function Page({ searchParams }: PageProps<'/'>): Promise<ReactNode> {
  const session = await readSession()
  const { posts } = appRouter.createCaller(session)
  const initial = session.team ? await loadSearch(posts, await searchParams) : undefined
  return (
    <>
      <h1 className="sr-only">Posts</h1>
      <PostSearch initial={initial} />
    </>
  )
}
