import { QbeSearch, type SearchMessages } from '@qbe-kit/react'
import { useState, type ReactNode } from 'react'
import { pages } from '../pages.ts'
import { api } from './api.ts'
import { PageHit } from './hit.tsx'
import { useOpenPastedAddress } from './pasted-address.ts'
import { useSearchedText } from './searched-text.ts'
import { Tools } from './tools.tsx'

const messages: Partial<SearchMessages> = {
  placeholder: ({ name }) =>
    name === 'text' ? 'Search the wiki: words, "a phrase", -without, words:>500' : undefined,
}

export function Search(): ReactNode {
  const [below, setBelow] = useState<HTMLElement | null>(null)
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
            <FollowText />
            <Tools below={below} />
          </>
        }
      />
      <div className="tools" ref={setBelow} />
    </>
  )
}

/** Names the tab after the search, and opens a page whose address has been pasted. */
function FollowText(): ReactNode {
  const text = useSearchedText()
  useOpenPastedAddress(text)
  return text && <title>{`${text} · Wiki search`}</title>
}
