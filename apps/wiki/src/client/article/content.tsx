import { createElement, type ReactNode } from 'react'
import { isHeading, safeAddress, type Content, type Element } from '../../content/content.ts'
import { articleUrl, Link } from '../navigation.tsx'

const webAddress = /(\bhttps?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]'])/

interface Setting {
  /** Splits text at the words to mark. */
  marks: RegExp | undefined
  /** In a link or in code, an address is only text. */
  isLiteral?: boolean
}

/** An article's content as elements. Its strings only ever become text nodes. */
export function render(content: Content, setting: Setting): ReactNode[] {
  return content.map((node, at) =>
    typeof node === 'string' ? renderText(node, setting) : renderElement(node, at, setting),
  )
}

function renderText(text: string, { marks, isLiteral }: Setting): ReactNode {
  if (!isLiteral && webAddress.test(text)) {
    const parts = text.split(webAddress)
    const linked = parts.map((part, at): Content[number] =>
      at % 2 ? { tag: 'a', href: part, children: [part] } : part,
    )
    return render(linked, { marks, isLiteral: true })
  }
  if (!marks) return text
  return text.split(marks).map((part, at) => (at % 2 ? <mark key={at}>{part}</mark> : part))
}

function renderElement(element: Element, key: number, setting: Setting): ReactNode {
  const { tag, children, id, start, colSpan, rowSpan } = element
  const inside = { ...setting, isLiteral: setting.isLiteral || /^(a|pre|code|math)$/.test(tag) }
  if (tag === 'br' || tag === 'hr') return createElement(tag, { key })
  if (tag === 'table') return <Table key={key} parts={children} setting={inside} />
  const nodes = render(children, inside)
  // A page's own ids are kept apart from the site's.
  const props = { key, 'data-anchor': id ?? (isHeading(element) ? '' : undefined) }
  switch (tag) {
    case 'a':
      return renderLink(element, props, nodes)
    case 'math':
      return createElement('code', { ...props, className: 'math' }, nodes)
    case 'ref':
      return createElement('sup', { ...props, className: 'ref' }, nodes)
    case 'aside':
      return createElement('div', { ...props, className: 'aside' }, nodes)
    case 'pre':
      return createElement('pre', { ...props, tabIndex: 0 }, nodes)
    default:
      return createElement(tag, { ...props, start, colSpan, rowSpan }, nodes)
  }
}

function renderLink({ href, page, anchor }: Element, props: object, nodes: ReactNode[]): ReactNode {
  const hash = anchor ? `#${encodeURIComponent(anchor)}` : ''
  if (href && safeAddress.test(href)) return createElement('a', { ...props, href }, nodes)
  if (page) return createElement(Link, { ...props, href: articleUrl(page) + hash }, nodes)
  return createElement(hash ? 'a' : 'span', { ...props, href: hash || undefined }, nodes)
}

/** A wide table scrolls by itself, so it can take the focus. */
function Table({ parts, setting }: { parts: Content; setting: Setting }): ReactNode {
  const isCaption = (part: Content[number]): boolean =>
    typeof part !== 'string' && part.tag === 'caption'
  const rows = parts.filter((part) => !isCaption(part))
  return (
    <div className="table" tabIndex={0}>
      <table>
        {render(parts.filter(isCaption), setting)}
        <tbody>{render(rows, setting)}</tbody>
      </table>
    </div>
  )
}
