import type { Hit } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { QbeSnippet, textOf } from './snippet.tsx'

const isText = (value: unknown): value is string => typeof value === 'string'

/**
 * The default hit: its title and its snippet, with their matches marked. Until there is text to
 * mark, the title is the row's `title`, its `name` or its first text.
 *
 * @example
 * ```tsx
 * import type { Hit } from '@qbe-kit/core'
 * import { QbeHit } from '@qbe-kit/react'
 *
 * export const renderHit = (hit: Hit<{ id: number }>) => <QbeHit hit={hit} href={`/books/${hit.row.id}`} />
 * ```
 */
export function QbeHit({ hit, href }: { readonly hit: Hit; readonly href?: string }): ReactNode {
  const row = Object(hit.row) as Record<string, unknown>
  const [marked] = Object.values(hit.highlights ?? {})
  const [snippet] = Object.values(hit.snippets)
  const plain =
    [row.title, row.name, ...Object.values(row)].find(isText) ?? Object.values(row).join(' ')
  // Where the title is all that is searched, the snippet is the title again.
  const isTitle = textOf(snippet) === (textOf(marked) ?? plain)
  const title = <QbeSnippet parts={marked ?? (isTitle ? snippet : undefined)}>{plain}</QbeSnippet>
  return (
    <>
      <h2 className="qbe-title" dir="auto">
        {href ? <a href={href}>{title}</a> : title}
      </h2>
      {snippet?.[0] && !isTitle && (
        <p className="qbe-snippet" dir="auto">
          <QbeSnippet parts={snippet} />
        </p>
      )}
    </>
  )
}
