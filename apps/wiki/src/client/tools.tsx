import { useSyncExternalStore, type ReactNode } from 'react'
import { createPortal } from 'react-dom'
import { Export } from './export.tsx'
import { ShowSql } from './show-sql.tsx'

const narrow = matchMedia('(width < 48rem)')

function subscribe(listener: () => void): () => void {
  narrow.addEventListener('change', listener)
  return () => narrow.removeEventListener('change', listener)
}

/** Export and Show SQL. On a phone they move to `below`, and leave the first screen to the hits. */
export function Tools({ below }: { below: HTMLElement | null }): ReactNode {
  const isNarrow = useSyncExternalStore(subscribe, () => narrow.matches)
  const tools = (
    <>
      <Export />
      <ShowSql />
    </>
  )
  return isNarrow ? below && createPortal(tools, below) : tools
}
