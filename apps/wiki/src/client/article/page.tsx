import { useQuery } from '@tanstack/react-query'
import { useEffect, useMemo, useRef, type ReactNode } from 'react'
import { markPattern } from '../../content/marks.ts'
import { pages } from '../../pages.ts'
import type { Article } from '../../server/article/read-article.ts'
import { api } from '../api.ts'
import { Link, searchUrl, useAddress } from '../navigation.tsx'
import { aliasFor, Breadcrumbs, Facts, Keywords, likeness } from '../page-details.tsx'
import { render } from './content.tsx'
import { scrollToAnchor, scrollToMarks } from './scroll.ts'
import { SimilarPages } from './similar.tsx'

/** A page that has loaded, with the words of the search that led to it marked. */
export function Page({ page }: { page: Article }): ReactNode {
  const { path, title, aliases } = page
  const { path: asked = path, text, anchor } = useAddress()
  const { data: words } = useQuery({
    queryKey: ['marks', path, text],
    queryFn: ({ signal }) => api.marks.query({ path, text }, { signal }),
    enabled: text !== '',
  })
  const marks = useMemo(() => words && markPattern(words), [words])
  const body = useMemo(() => render(page.content, { marks }), [page, marks])

  const ref = useRef<HTMLElement>(null)
  useEffect(() => {
    if (!ref.current) return
    if (anchor) scrollToAnchor(ref.current, anchor)
    // After Back or a reload, the reader's own place stands.
    else if (scrollY === 0) scrollToMarks(ref.current)
  }, [anchor, body])

  const alias = aliasFor(page, asked === path ? text : asked)
  return (
    <article className="article" ref={ref}>
      <title>{`${title} · Wiki search`}</title>
      <Breadcrumbs path={path} />
      <h1 dir="auto">{render([title], { marks, isLiteral: true })}</h1>
      {aliases.length > 0 && (
        <p className="aliases">
          {alias ? `Redirected from “${alias}”` : `Also known as ${aliases.slice(0, 8).join(', ')}`}
        </p>
      )}
      <div className="details">
        <Keywords keywords={page.keywords} />
        <Facts page={page} />
        <Link href={searchUrl(pages.example(likeness(page)))}>Find similar</Link>
      </div>
      <div className="content" dir="auto" lang={page.language ?? undefined}>
        {body}
      </div>
      <SimilarPages path={path} />
    </article>
  )
}
