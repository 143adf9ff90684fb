import type { SnippetPart } from '@qbe-kit/core'
import type { ReactNode } from 'react'

export const textOf = (parts: readonly SnippetPart[] | undefined): string | undefined =>
  parts?.map(({ text }) => text).join('')

/**
 * A snippet, as text with its matches in `<mark>`. The children stand in when there is none.
 *
 * @example
 * ```tsx
 * import type { Hit } from '@qbe-kit/core'
 * import { QbeSnippet } from '@qbe-kit/react'
 *
 * declare const hit: Hit<{ summary: string }>
 * export const text = <QbeSnippet parts={hit.snippets.text}>{hit.row.summary}</QbeSnippet>
 * ```
 */
export function QbeSnippet(props: {
  readonly parts: readonly SnippetPart[] | undefined
  readonly children?: ReactNode
}): ReactNode {
  if (!props.parts?.length) return props.children
  return props.parts.map(({ text, match }, at) => (match ? <mark key={at}>{text}</mark> : text))
}
