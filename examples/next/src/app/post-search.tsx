'use client'

import type { Hit, LoadedSearch } from '@qbe-kit/core'
import { QbeSearch, QbeSnippet } from '@qbe-kit/react'
import { useMutation, useQueryClient } from '@tanstack/react-query'
import type { inferRouterOutputs } from '@trpc/server'
import Link from 'next/link'
import { useRouter } from 'next/navigation'
import type { ReactNode } from 'react'
import { Button, components } from '@/components/ui'
import { posts } from '@/posts'
import type { AppRouter } from '@/server/router'
import { useTRPC } from './trpc'

type Post = inferRouterOutputs<AppRouter>['posts']['find']['hits'][number]['row']

export function PostSearch({ initial }: { initial?: LoadedSearch<Post> }): ReactNode {
  const router = useRouter()
  return (
    <QbeSearch
      qbe={posts}
      client={useTRPC().posts}
      initial={initial}
      components={components}
      paging="numbers"
      renderHit={(hit) => <PostHit {...hit} />}
      // When the session has ended, the header offers to sign in.
      onError={(error) => initial && error.message === 'UNAUTHORIZED' && router.refresh()}
    />
  )
}

function PostHit({ row, snippets, highlights }: Hit<Post>): ReactNode {
  const trpc = useTRPC()
  const cache = useQueryClient()
  const onSuccess = (): Promise<void> => cache.invalidateQueries(trpc.posts.pathFilter())
  const publish = useMutation(trpc.posts.publish.mutationOptions({ onSuccess }))
  return (
    <article className="flex items-start justify-between gap-4">
      <div>
        <h2 className="font-semibold">
          <Link href={`/posts/${row.id}`} prefetch={false} className="hover:underline">
            <QbeSnippet parts={highlights?.text}>{row.title}</QbeSnippet>
          </Link>
        </h2>
        <p className="text-sm">
          <QbeSnippet parts={snippets.text}>{row.body}</QbeSnippet>
        </p>
        <time className="text-xs opacity-80">
          {row.created.toLocaleDateString('en', { dateStyle: 'medium', timeZone: 'UTC' })}
        </time>
      </div>
      {row.status === 'DRAFT' && (
        <Button variant="secondary" onClick={() => publish.mutate(row.id)}>
          Publish
        </Button>
      )}
    </article>
  )
}
