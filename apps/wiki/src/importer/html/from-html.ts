import { Parser } from 'htmlparser2'
import {
  isHeading,
  safeAddress,
  type Content,
  type Element,
  type LinkTarget,
  type Tag,
} from '../../content/content.ts'
import { droppedTags, keptTags } from './tags.ts'
import { inParagraphs, tidy } from './tidy.ts'

type Attributes = Record<string, string | undefined>

/** Says where an address with no scheme leads, if anywhere. */
export type LinkReader = (href: string) => LinkTarget | undefined

/** Deeper tags give up their children, which bounds every walk of the content. */
export const maxDepth = 40

/** Every source is turned into HTML, and this keeps its text, its structure and its safe links. */
export function fromHtml(html: string, readLink: LinkReader): Content {
  const root: Element = { tag: 'p', children: [] }
  const open = [root]
  const opened: ('kept' | 'dropped' | 'passed')[] = []
  const levelOf = headingLevels()
  let dropped = 0
  const add = (nodes: Content): void => {
    if (dropped === 0) for (const node of nodes) open.at(-1)?.children.push(node)
  }

  new Parser({
    onopentag(name, attributes: Attributes) {
      const tag = isHeading({ tag: name }) && dropped === 0 ? levelOf(name) : keptTags.get(name)
      if (droppedTags.has(name) || 'hidden' in attributes) {
        dropped += 1
        opened.push('dropped')
      } else if (tag && open.length < maxDepth) {
        open.push(toElement(tag, attributes, readLink))
        opened.push('kept')
      } else {
        if (name === 'img' && attributes.alt) add([{ tag: 'em', children: [attributes.alt] }])
        if (tag) add([' '])
        opened.push('passed')
      }
    },
    ontext: (text) => add([text]),
    onclosetag() {
      const kind = opened.pop()
      if (kind === 'dropped') dropped -= 1
      const element = kind === 'kept' && open.pop()
      if (element) add(tidy(element, open.some(isPreformatted)))
    },
  }).end(html)
  return inParagraphs(root.children)
}

const isPreformatted = ({ tag }: Element): boolean => tag === 'pre'

/** The title is the one `h1`, so an article's own headings start at `h2`, and skip no level. */
function headingLevels(): (name: string) => Tag {
  let above: string[] = []
  return (name) => {
    above = [...above.filter((other) => other < name), name]
    return `h${Math.min(above.length + 1, 6)}` as Tag
  }
}

function toElement(tag: Tag, attributes: Attributes, readLink: LinkReader): Element {
  const { href = '', id = attributes.name, start, colspan, rowspan } = attributes
  const element: Element = { tag, children: [] }
  if (id) element.id = id
  if (tag === 'ol' && /^\d{1,9}$/.test(start ?? '')) element.start = Number(start)
  if (/^\d{1,3}$/.test(colspan ?? '')) element.colSpan = Number(colspan)
  if (/^\d{1,3}$/.test(rowspan ?? '')) element.rowSpan = Number(rowspan)
  if (tag !== 'a' || !href) return element
  const address = href.trim().replace(/^\/\//, 'https://')
  if (safeAddress.test(address)) return { ...element, href: address }
  return /^[a-z][a-z\d+.-]*:/i.test(address) ? element : { ...element, ...readLink(address) }
}

/** Takes a stray `%` as itself. */
export function decodeAddress(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}
