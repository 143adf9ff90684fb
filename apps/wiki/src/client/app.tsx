import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { api } from './api.ts'
import { Article } from './article.tsx'
import logo from './logo.svg?no-inline'
import { Link, useArticlePath } from './navigation.tsx'
import { Search } from './search.tsx'

export function App(): ReactNode {
  const path = useArticlePath()
  const credit = useQuery({ queryKey: ['credit'], queryFn: () => api.credit.query() }).data
  return (
    <>
      <header className="site">
        <Link href="/" className="brand">
          <img src={logo} alt="" width={28} height={28} /> Wiki search
        </Link>
        <span>PostgreSQL and qbe-kit</span>
      </header>
      <main className="site" tabIndex={-1}>
        {path === undefined ? <Search /> : <Article path={path} />}
      </main>
      <footer className="site">{credit && <a href={credit.url}>{credit.text}</a>}</footer>
    </>
  )
}
