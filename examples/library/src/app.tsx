import type { Hit } from '@qbe-kit/core'
import { defineLookup, QbeForm, QbeSearch, QbeSnippet, type Named } from '@qbe-kit/react'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import type { ReactNode } from 'react'
import { books } from './books.ts'
import type { Book, Router } from './router.ts'

const trpc = createTRPCClient<Router>({
  links: [httpBatchLink({ url: '/trpc', methodOverride: 'POST' })],
})

/** What the server found for `/form`. */
export interface Listing {
  query: string
  hits: Hit<Book>[]
  /** The entries of each reference's facet. */
  names: Record<string, Named[]>
}

const fields = [
  'title',
  'publisher',
  'subject',
  'format',
  'price',
  'acquired',
  'published',
  'onLoan',
  'reviews',
] as const

export function App({ listing }: { listing: Listing | null }): ReactNode {
  return (
    <>
      <header>
        <h1>Library</h1>
        <a href="/">Search page</a>
        <a href="/form">Plain form</a>
      </header>
      <main>
        {listing ? (
          <PlainForm {...listing} />
        ) : (
          <QbeSearch
            qbe={books}
            fields={fields}
            client={trpc.books}
            renderHit={(hit) => <BookHit {...hit} />}
          />
        )}
      </main>
    </>
  )
}

/** With no `onSubmit` the form sends a GET, as it does with no JavaScript. */
function PlainForm({ query, hits, names }: Listing): ReactNode {
  return (
    <>
      <QbeForm
        qbe={books}
        fields={fields}
        lookup={defineLookup(names)}
        defaultValues={books.fromSearchParams(query)}
      />
      <p role="status">{hits.length === 1 ? '1 book' : `${hits.length} books`}</p>
      <ol className="qbe-hits">
        {hits.map((hit) => (
          <li key={hit.row.id} className="qbe-hit">
            <BookHit {...hit} />
          </li>
        ))}
      </ol>
    </>
  )
}

function BookHit({ row, highlights }: Hit<Book>): ReactNode {
  const stars = row.stars.length > 0 && `Stars: ${row.stars.join(', ')}`
  const facts = [
    row.publisher,
    row.format,
    row.price,
    row.published,
    row.subjects.join(', '),
    stars,
  ]
  return (
    <>
      <h2>
        <QbeSnippet parts={highlights?.title}>{row.title}</QbeSnippet>
      </h2>
      <p className="qbe-hint">{facts.filter(Boolean).join(' · ')}</p>
    </>
  )
}
