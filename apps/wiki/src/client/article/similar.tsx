import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { api } from '../api.ts'
import { articleUrl, Link } from '../navigation.tsx'

export function SimilarPages({ path }: { path: string }): ReactNode {
  const { data = [] } = useQuery({
    queryKey: ['similar', path],
    queryFn: ({ signal }) => api.similar.query({ path }, { signal }),
  })
  return (
    data.length > 0 && (
      <nav className="similar" aria-labelledby="similar">
        <h2 id="similar">Similar pages</h2>
        <ul>
          {data.map((page) => (
            <li key={page.path} dir="auto">
              <Link href={articleUrl(page.path)}>{page.title}</Link>
              <p>{page.excerpt}</p>
            </li>
          ))}
        </ul>
      </nav>
    )
  )
}
