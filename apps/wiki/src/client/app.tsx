import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { api } from './api.ts'
import { Article } from './article/article.tsx'
import { SearchBar } from './article/search-bar.tsx'
import logo from './logo.svg?no-inline'
import { Link, useAddress } from './navigation.tsx'
import { Search } from './search.tsx'

export function App(): ReactNode {
  const { path, text } = useAddress()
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
        {path === undefined ? (
          <Search />
        ) : (
          <>
            <SearchBar key={text} searched={text} />
            <Article path={path} />
          </>
        )}
      </main>
      <footer className="site">{credit && <a href={credit.url}>{credit.text}</a>}</footer>
    </>
  )
}
