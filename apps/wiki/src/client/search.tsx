import type { Hit } from '@qbe-kit/core'
import { QbeSearch, QbeSimilar, QbeSnippet, type SearchMessages } from '@qbe-kit/react'
import type { ReactNode } from 'react'
import { pages } from '../pages.ts'
import { api, type Summary } from './api.ts'
import { Export } from './export.tsx'
import { articleUrl, Link } from './navigation.tsx'
import { Breadcrumbs, Facts, Keywords, likeness } from './page-details.tsx'
import { ShowSql } from './show-sql.tsx'

const messages: Partial<SearchMessages> = {
  placeholder: ({ name }) =>
    name === 'text' ? 'Search the wiki: words, "a phrase", this or that, -without' : undefined,
}

export function Search(): ReactNode {
  return (
    <>
      <h1 className="unseen">Search the wiki</h1>
      <QbeSearch
        qbe={pages}
        client={api.pages}
        messages={messages}
        renderHit={(hit) => <PageHit {...hit} />}
        toolbar={
          <>
            <Export />
            <ShowSql />
          </>
        }
      />
    </>
  )
}

function PageHit({ row, snippets }: Hit<Summary>): ReactNode {
  return (
    <article className="hit">
      <h2>
        <Link href={articleUrl(row.path)} dir="auto">
          {row.title}
        </Link>
      </h2>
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
