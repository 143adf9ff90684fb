import { parseQuery } from '@qbe-kit/core'
import { useState, type ReactNode } from 'react'
import { pages } from '../../pages.ts'
import { go, searchUrl } from '../navigation.tsx'

/** Stays on top of an article, holding the search that led to it. */
export function SearchBar({ searched }: { searched: string }): ReactNode {
  const [text, setText] = useState(searched)
  return (
    <form
      role="search"
      className="search-bar"
      onSubmit={(event) => {
        event.preventDefault()
        const { issues, ...search } = parseQuery(pages, text)
        go(issues.length > 0 ? searchUrl({ text }) : `/?${pages.toSearchParams(search).toString()}`)
      }}
    >
      <input
        type="search"
        aria-label="Search the wiki"
        placeholder="Search the wiki"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      <button className="qbe-button">Search</button>
    </form>
  )
}
