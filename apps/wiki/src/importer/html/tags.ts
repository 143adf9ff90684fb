import { blockTags, inlineTags, type Tag } from '../../content/content.ts'

const synonyms: Partial<Record<Tag, string>> = {
  p: 'div section article center details summary figure figcaption address header footer',
  h2: 'h1',
  strong: 'b mark',
  em: 'i cite dfn var u ins',
  del: 's strike',
  code: 'tt samp',
}

/** What each HTML tag becomes. Any other gives up its children. */
export const keptTags = new Map<string, Tag>([
  ...[...blockTags, ...inlineTags].map((tag) => [tag, tag] as const),
  ...Object.entries(synonyms).flatMap(([tag, names]) =>
    names.split(' ').map((name) => [name, tag as Tag] as const),
  ),
])

/** Controls and drawings, whose text is not the page's. */
export const droppedTags = new Set(
  'button select textarea svg style script iframe object noscript template'.split(' '),
)

const otherFormatting = new Set(
  'abbr bdi bdo big col colgroup font img picture q rp rt ruby small source span tbody tfoot thead time wbr'.split(
    ' ',
  ),
)

/** In text that people type, `<pond_id>` and `<script>` are words. Only formatting counts as markup. */
export const escapeOtherTags = (html: string): string =>
  html.replace(/<(?:\/?([a-z][a-z\d]*)(?:\s[^<>]*|\/)?>)?/gi, (tag, name?: string) => {
    const lower = name?.toLowerCase() ?? ''
    return keptTags.has(lower) || otherFormatting.has(lower) ? tag : `&lt;${tag.slice(1)}`
  })
