import { isBlock, type Content, type Element, type Tag } from '../../content/content.ts'

const parts: Partial<Record<Tag, [Tag, ...Tag[]]>> = {
  ul: ['li'],
  ol: ['li'],
  dl: ['dd', 'dt'],
  table: ['tr', 'caption'],
  tr: ['td', 'th'],
}

const has = (nodes: Content, tag: Tag): boolean =>
  nodes.some((node) => typeof node !== 'string' && node.tag === tag)

const isGap = (node: string | Element): boolean =>
  typeof node !== 'string' && node.tag === 'p' && node.children.length === 0

const isSpace = (node: string | Element): boolean =>
  typeof node === 'string' ? !node.trim() : node.tag === 'br' || isGap(node)

/** Gives what stands for an element once it is well formed: itself, its children, or nothing. */
export function tidy(element: Element, isInPre: boolean): Content {
  const { tag, children } = element
  if (isInPre) return tag === 'br' ? ['\n'] : /^(su[bp]|ref)$/.test(tag) ? [element] : children
  if (tag === 'br' || tag === 'hr') return [element]
  if (tag === 'pre') return children.every(isSpace) ? [] : [withoutEdgeLines(element)]
  if (!isBlock(element)) {
    const isEmpty = children.every(isSpace) && !element.id
    const isDeadLink = tag === 'a' && Object.keys(element).length === 2
    if (isEmpty || isDeadLink || children.some(isBlock)) return children
    return [{ ...element, children: collapse(children) }]
  }
  if (tag === 'p' && children.some(isBlock)) return inParagraphs(children)
  // An empty paragraph still parts the text on its two sides.
  if (tag === 'p' && children.every(isSpace)) return [{ tag, children: [] }]

  const kinds = parts[tag]
  const flow = children.some(isGap) ? inParagraphs(children) : children
  const inner = kinds ? onlyParts(flow, kinds) : trimmed(flow)
  if (inner.length === 0 && tag !== 'td' && tag !== 'th') return []
  // Wikis indent with a definition that has no term, and make a heading of a term with none.
  if (tag === 'dl' && !(has(inner, 'dt') && has(inner, 'dd'))) {
    const lines = (inner as Element[]).flatMap((part) => inParagraphs(part.children))
    return has(inner, 'dd') ? [{ tag: 'blockquote', children: lines }] : lines
  }
  return [{ ...element, children: inner }]
}

/** Puts the text between blocks into paragraphs. */
export function inParagraphs(nodes: Content): Content {
  return wrapRuns(nodes, isBlock, (children) => ({ tag: 'p', children }))
}

function onlyParts(nodes: Content, kinds: [Tag, ...Tag[]]): Content {
  const [tag] = kinds
  return wrapRuns(
    nodes,
    (node) => typeof node !== 'string' && kinds.includes(node.tag),
    (run) => ({ tag, children: tag === 'tr' ? onlyParts(run, ['td', 'th']) : run }),
  )
}

function wrapRuns(
  nodes: Content,
  stands: (node: string | Element) => boolean,
  wrap: (run: Content) => Element,
): Content {
  const result: Content = []
  let run: Content = []
  const flush = (): void => {
    if (!run.every(isSpace)) result.push(wrap(trimmed(run)))
    run = []
  }
  for (const node of nodes) {
    if (!stands(node)) run.push(node)
    else {
      flush()
      if (!isGap(node)) result.push(node)
    }
  }
  flush()
  return result
}

function joinStrings(nodes: Content): Content {
  const joined: Content = []
  for (const node of nodes) {
    const last = joined.at(-1)
    if (typeof node === 'string' && typeof last === 'string')
      joined[joined.length - 1] = last + node
    else joined.push(node)
  }
  return joined
}

const collapse = (nodes: Content): Content =>
  joinStrings(nodes).map((node) =>
    typeof node === 'string' ? node.replace(/[ \t\n]{2,}|[\t\n]/g, ' ') : node,
  )

/** Takes the space off each line of text, where a block or a break ends it. */
function trimmed(nodes: Content): Content {
  const all = collapse(nodes)
  const inner = all.slice(
    Math.max(
      all.findIndex((node) => !isSpace(node)),
      0,
    ),
    all.findLastIndex((node) => !isSpace(node)) + 1,
  )
  const isEdge = (node: string | Element | undefined): boolean =>
    node === undefined || isBlock(node) || isSpace(node)
  return inner
    .map((node, at) => {
      if (typeof node !== 'string') return node
      const text = isEdge(inner[at - 1]) ? node.trimStart() : node
      return isEdge(inner[at + 1]) ? text.trimEnd() : text
    })
    .filter(Boolean)
}

function withoutEdgeLines(pre: Element): Element {
  const children = joinStrings(pre.children).map((node, at, all) => {
    if (typeof node !== 'string') return node
    const text = at === 0 ? node.replace(/^\n+/, '') : node
    return at === all.length - 1 ? text.trimEnd() : text
  })
  return { ...pre, children }
}
