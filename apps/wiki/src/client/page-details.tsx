import { useState, type ReactNode } from 'react'
import type { Summary } from './api.ts'
import { Link, searchUrl } from './navigation.tsx'

/** What "Find similar" searches for: a page's keywords, or else the words of its title. */
export const likeness = ({ keywords, title }: Summary): object =>
  keywords.length > 0 ? { keywords } : { text: title }

const fold = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')

/** The alias by which a search or an address has reached a page, if it was not by its title. */
export function aliasFor({ title, aliases }: Summary, typed: string): string | undefined {
  const name = fold(typed)
  if (!name) return undefined
  const exact = aliases.find((alias) => alias === typed.replace(/^\//, ''))
  if (exact ?? fold(title).includes(name)) return exact
  return (
    aliases.find((alias) => fold(alias) === name) ??
    aliases.find((alias) => fold(alias).includes(name))
  )
}

/** The sections above a page, each leading to a search of that section. */
export function Breadcrumbs({ path }: { path: string }): ReactNode {
  const sections = path.split('/').slice(1, -1)
  return (
    sections.length > 0 && (
      <ol className="breadcrumbs" aria-label="Sections">
        {sections.map((name, at) => (
          <li key={at}>
            <Link href={searchUrl({ path: `/${sections.slice(0, at + 1).join('/')}` })}>
              {name}
            </Link>
          </li>
        ))}
      </ol>
    )
  )
}

/** The first few keywords, and a button for the rest: an encyclopedia's can fill a phone's screen. */
export function Keywords({ keywords }: { keywords: string[] }): ReactNode {
  const [shown, setShown] = useState(6)
  return (
    keywords.length > 0 && (
      <ul className="keywords" aria-label="Keywords of this page">
        {[...new Set(keywords)].slice(0, shown).map((keyword) => (
          <li key={keyword}>
            <Link href={searchUrl({ keywords: [keyword] })}>{keyword}</Link>
          </li>
        ))}
        {keywords.length > shown && (
          <li>
            <button type="button" className="qbe-link" onClick={() => setShown(Infinity)}>
              {keywords.length - shown} more
            </button>
          </li>
        )}
      </ul>
    )
  )
}

export function Facts({ page: { author, modified, words } }: { page: Summary }): ReactNode {
  const facts = [
    author,
    modified && new Date(modified).toLocaleDateString(undefined, { dateStyle: 'medium' }),
    `${words.toLocaleString()} ${words === 1 ? 'word' : 'words'}`,
  ]
  return <span className="facts">{facts.filter(Boolean).join(' · ')}</span>
}
