import markdownIt from 'markdown-it'
import footnote from 'markdown-it-footnote'
import { posix } from 'node:path'
import type { Content, LinkTarget } from '../../../content/content.ts'
import { toText } from '../../../content/to-text.ts'
import { decodeAddress, fromHtml } from '../../html/from-html.ts'
import { escapeOtherTags } from '../../html/tags.ts'
import { markdownExtension } from './list-folder.ts'
import { wikiLinkMark, wikiSyntax, type Surroundings } from './wiki-syntax.ts'

const parser = markdownIt({ html: true }).use(footnote).use(wikiSyntax)
Object.assign(parser.renderer.rules, {
  footnote_ref(tokens: { meta: { id: number } }[], at: number) {
    const number = (tokens[at]?.meta.id ?? 0) + 1
    return `<ref><a href="#fn${number}">${number}</a></ref>`
  },
  footnote_anchor: () => '',
})

interface Place extends Pick<Surroundings, 'hasFile'> {
  /** The page's path, from which its links start. */
  path: string
  /** Its title, if that is known already. */
  title?: string | undefined
}

/** A page's content, its inline tags, and its title. An opening heading that is the title is taken out. */
export function markdownToContent(
  markdown: string,
  { path, title, hasFile }: Place,
): { content: Content; tags: string[]; title: string | undefined } {
  const surroundings = { hasFile, tags: [] }
  const rendered = parser.render(markdown, surroundings)
  const html = escapeOtherTags(
    rendered.replace(/<!--.*?(?:-->|$)|(?<![^\n])<style\b.*?(?:<\/style>|$)/gs, unclosedKept),
  )
  const readLink = (href: string): LinkTarget | undefined => linkFrom(path, href)

  const h1 = /<h1[\s>].*?(?:<\/h1>|$)/s.exec(html)
  const heading = h1 && toText(fromHtml(h1[0].replace(/<img[^<>]*>/g, ''), readLink)).trim()
  const name = title ?? (heading || undefined)
  // Only headings inside the page need a place in its outline.
  const isTitle = h1 && heading === name && !hasHeading(html.slice(0, h1.index))
  const rest = isTitle ? html.slice(0, h1.index) + html.slice(h1.index + h1[0].length) : html
  return { content: fromHtml(rest, readLink), tags: surroundings.tags, title: name }
}

const hasHeading = (html: string): boolean => /<h[1-6][\s>]/.test(html)

const unclosedKept = (hidden: string): string => (/(-->|<\/style>)$/.test(hidden) ? '' : hidden)

function linkFrom(path: string, href: string): LinkTarget | undefined {
  const isName = href.startsWith(wikiLinkMark)
  const [address = '', anchor] = href.slice(isName ? wikiLinkMark.length : 0).split('#')
  const written = decodeAddress(isName ? address : address.replace(/\?.*/s, ''))
  const name = written.replace(markdownExtension, '').replace(/\.html?$|\/$/, '')
  const isRelative = !isName || /^\.\.?\//.test(name)
  const file = isRelative ? posix.resolve('/', posix.dirname(path), name) : name
  return { ...(written && { file }), ...(anchor && { anchor: decodeAddress(anchor) }) }
}
