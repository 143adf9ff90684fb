import type { Hit } from '@qbe-kit/core'
import { QbeSimilar, QbeSnippet } from '@qbe-kit/react'
import type { ReactNode } from 'react'
import type { Summary } from './api.ts'
import { articleUrl, Link } from './navigation.tsx'
import { aliasFor, Breadcrumbs, Facts, Keywords, likeness } from './page-details.tsx'
import { useSearchedText } from './searched-text.ts'

export function PageHit({ row, snippets, highlights }: Hit<Summary>): ReactNode {
  const text = useSearchedText()
  const alias = aliasFor(row, text)
  return (
    <article className="hit">
      <h2>
        <Link href={articleUrl(row.path, text)} dir="auto">
          <QbeSnippet parts={highlights?.text}>{row.title}</QbeSnippet>
        </Link>
      </h2>
      {alias && <span className="aliases">Redirected from “{alias}”</span>}
      <Breadcrumbs path={row.path} />
      <p className="snippet" dir="auto">
        <QbeSnippet parts={snippets.text}>{row.excerpt}</QbeSnippet>
      </p>
      <div className="details">
        <Keywords keywords={row.keywords.slice(0, 4)} />
        <Facts page={row} />
        <QbeSimilar values={likeness(row)} />
      </div>
    </article>
  )
}
