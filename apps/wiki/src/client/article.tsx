import { useQuery } from '@tanstack/react-query'
import { isTRPCClientError } from '@trpc/client'
import type { ReactNode } from 'react'
import { pages } from '../pages.ts'
import type { AppRouter } from '../server/router.ts'
import { api } from './api.ts'
import { Link, searchUrl } from './navigation.tsx'
import { Breadcrumbs, Facts, Keywords, likeness } from './page-details.tsx'

export function Article({ path }: { path: string }): ReactNode {
  const {
    data: page,
    error,
    refetch,
  } = useQuery({
    queryKey: ['article', path],
    queryFn: ({ signal }) => api.article.query({ path }, { signal }),
    networkMode: 'always',
  })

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
  return (
    <article className="article">
      <title>{`${page.title} · Wiki search`}</title>
      <Breadcrumbs path={page.path} />
      <h1 dir="auto">{page.title}</h1>
      <div className="details">
        <Keywords keywords={page.keywords} />
        <Facts page={page} />
        <Link href={searchUrl(pages.example(likeness(page)))}>Find similar</Link>
      </div>
      {page.body.split(/\n{2,}/).map((paragraph, at) => (
        <p key={at} dir="auto">
          {paragraph}
        </p>
      ))}
    </article>
  )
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
