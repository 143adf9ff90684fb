import { useQuery } from '@tanstack/react-query'
import { isTRPCClientError } from '@trpc/client'
import type { ReactNode } from 'react'
import type { AppRouter } from '../../server/router.ts'
import { articleQuery } from '../api.ts'
import { Link, searchUrl } from '../navigation.tsx'
import './article.css'
import './content.css'
import { Page } from './page.tsx'

export function Article({ path }: { path: string }): ReactNode {
  const { data: page, error, refetch } = useQuery(articleQuery(path))

  if (isTRPCClientError<AppRouter>(error) && error.data?.code === 'NOT_FOUND') {
    const name = path.split('/').at(-1)
    return (
      <Problem title="There is no page here">
        <Link href={searchUrl({ text: name })}>Search for “{name}”</Link>
      </Problem>
    )
  }
  if (error && !page) {
    return (
      <Problem title="The page did not load">
        <button type="button" className="qbe-button" onClick={() => void refetch()}>
          Try again
        </button>
      </Problem>
    )
  }
  if (!page) return <div className="article qbe-skeleton" />
  return <Page key={page.path} page={page} />
}

function Problem({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="article">
      <title>{`${title} · Wiki search`}</title>
      <div role="alert">
        <h1>{title}</h1>
      </div>
      {children}
    </div>
  )
}
