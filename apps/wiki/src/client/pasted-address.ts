import { useQuery } from '@tanstack/react-query'
import { useEffect } from 'react'
import { articleQuery } from './api.ts'
import { articleUrl, decode, go } from './navigation.tsx'

/** The page that an address names: one of this site's, or one of the wiki that was imported. */
function pageAt(text: string): { path: string; hash: string } | undefined {
  if (!/^(https?:\/\/\S+$|\/wiki\/)/.test(text) || !URL.canParse(text, location.href))
    return undefined
  const { pathname, searchParams, hash } = new URL(text, location.href)
  const title = searchParams.get('title')
  const path = /\/wiki(\/.+)/.exec(pathname)?.[1]
  if (title) return { path: `/${title}`, hash }
  return path ? { path: decode(path), hash } : undefined
}

/** Opens the page whose address is in the search box. Any other address is searched for as text. */
export function useOpenPastedAddress(text: string): void {
  const pasted = pageAt(text.trim())
  const { isSuccess } = useQuery({ ...articleQuery(pasted?.path ?? ''), enabled: !!pasted })
  const url = pasted && isSuccess ? articleUrl(pasted.path) + pasted.hash : undefined
  useEffect(() => {
    // It takes the search's place in the history, or Back would open it again.
    if (url) go(url, 'replaceState')
  }, [url])
}
