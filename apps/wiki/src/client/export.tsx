import { useQbeSearchContext } from '@qbe-kit/react'
import type { ReactNode } from 'react'
import { pages } from '../pages.ts'

const FORMATS = { 'pages.csv': 'CSV', 'pages.jsonl': 'JSON Lines', 'wiki.jsonl': 'Whole pages' }

/** Downloads the whole search. It is posted, because a long one does not fit in a URL. */
export function Export(): ReactNode {
  const { state, timeZone } = useQbeSearchContext<typeof pages>()
  return (
    <form method="post" className="export" aria-label="Export">
      {[...pages.toSearchParams(state), ['_tz', timeZone]].map(([name, value], at) => (
        <input key={at} type="hidden" name={name} value={value} />
      ))}
      {Object.entries(FORMATS).map(([file, name]) => (
        <button
          key={file}
          className="qbe-button"
          formAction={`/export/${file}`}
          aria-label={`Download as ${name}`}
        >
          <svg viewBox="0 0 16 16" width={14} height={14} aria-hidden>
            <path d="M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11" />
          </svg>
          {name}
        </button>
      ))}
    </form>
  )
}
