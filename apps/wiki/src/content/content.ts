export const blockTags = [
  ...(['p', 'h2', 'h3', 'h4', 'h5', 'h6', 'blockquote', 'pre', 'hr', 'aside'] as const),
  ...(['ul', 'ol', 'li', 'dl', 'dt', 'dd', 'table', 'caption', 'tr', 'th', 'td'] as const),
]

/** `math` holds a formula's source, and `ref` the number of a footnote. */
export const inlineTags = [
  ...(['a', 'strong', 'em', 'del', 'code', 'kbd', 'sup', 'sub', 'br', 'math', 'ref'] as const),
]

export type Tag = (typeof blockTags)[number] | (typeof inlineTags)[number]

/** Where a link leads. With only `anchor`, it stays on its page. */
export interface LinkTarget {
  /** Another site. */
  href?: string
  /** A page's path, title or alias. It is looked up when the article is read. */
  page?: string
  /** As `page`, but failing that any page with the same file name will do. */
  file?: string
  /** A heading, or an element's `id`. */
  anchor?: string
}

export interface Element extends LinkTarget {
  tag: Tag
  children: Content
  id?: string
  start?: number
  colSpan?: number
  rowSpan?: number
}

/** An article, whatever its source. It is data and never HTML, so nothing in it can run. */
export type Content = (string | Element)[]

export const safeAddress = /^(https?:\/\/|ftp:\/\/|mailto:)\S/i

const blocks = new Set<string>(blockTags)

export const isBlock = (node: string | Element): boolean =>
  typeof node !== 'string' && blocks.has(node.tag)

export const isHeading = ({ tag }: { tag: string }): boolean => /^h\d$/.test(tag)

/** Every element, in reading order. */
export function elementsOf(content: Content, found: Element[] = []): Element[] {
  for (const node of content) {
    if (typeof node === 'string') continue
    found.push(node)
    elementsOf(node.children, found)
  }
  return found
}

/** A copy with every string changed, those of links too. */
export function mapStrings(content: Content, change: (text: string) => string): Content {
  return content.map((node) => {
    if (typeof node === 'string') return change(node)
    const copy = { ...node, children: mapStrings(node.children, change) }
    for (const key of ['href', 'page', 'file', 'anchor', 'id'] as const) {
      if (copy[key] !== undefined) copy[key] = change(copy[key])
    }
    return copy
  })
}
