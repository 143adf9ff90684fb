import { useQbeSearchContext } from '@qbe-kit/react'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import type { pages } from '../pages.ts'
import { api } from './api.ts'
import { layOutSql } from './lay-out-sql.ts'

export function ShowSql(): ReactNode {
  const [isOpen, setOpen] = useState(false)
  return (
    <>
      <button
        type="button"
        className="qbe-button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        Show SQL
      </button>
      {isOpen && <Statement />}
    </>
  )
}

function Statement(): ReactNode {
  const { state, cursor, timeZone } = useQbeSearchContext<typeof pages>()
  const input = { ...state, cursor, timeZone }
  const { data, error } = useQuery({
    queryKey: ['sql', input],
    queryFn: ({ signal }) => api.showSql.query(input, { signal }),
    placeholderData: keepPreviousData,
  })
  return (
    <section className="sql" aria-label="SQL" tabIndex={0}>
      <pre>
        {error ? 'There is no statement to show for this search.' : layOutSql(data?.text ?? '…')}
      </pre>
      {data && data.values.length > 0 && (
        <dl>
          {data.values.map((value, at) => (
            <div key={at}>
              <dt>${at + 1}</dt>
              <dd>{JSON.stringify(value)}</dd>
            </div>
          ))}
        </dl>
      )}
    </section>
  )
}
