import { escapeUTF8 } from 'entities'
import type { MarkdownIt, StateInline } from 'markdown-it'

/** What the rules need to know of the page's folder, and what they find. */
export interface Surroundings {
  /** Whether a file has this name. It tells `[[page|label]]` from GitHub's `[[label|page]]`. */
  hasFile?: ((name: string) => boolean) | undefined
  tags: string[]
}

interface Rule {
  /** Sticky, so that it matches only where the parser stands. */
  pattern: RegExp
  html: (match: RegExpExecArray, surroundings: Surroundings) => string
}

/** Marks a link's target as a name, where a Markdown link's is relative to its page. */
export const wikiLinkMark = '?wiki='

const attachment = /\.(png|jpe?g|gif|svg|webp|pdf|mp[34]|canvas)$/i

function wikiLink([, inner = '']: RegExpExecArray, { hasFile }: Surroundings): string {
  const [first = '', second = ''] = inner.split(/\\?\|/).map((part) => part.trim())
  const isReversed = second && !hasFile?.(first) && (hasFile?.(second) || /^https?:/.test(second))
  const [target, label] = isReversed ? [second, first] : [first, second || first]
  if (attachment.test(target)) return escapeUTF8(target)
  const href = /^https?:/.test(target) ? target : wikiLinkMark + target.replaceAll('%', '%25')
  return `<a href="${escapeUTF8(href)}">${escapeUTF8(label)}</a>`
}

const rules: Rule[] = [
  // `[[1]](#note)` is an ordinary link.
  { pattern: /!?\[\[([^[\]\n]+)\]\](?!\()/y, html: wikiLink },
  {
    pattern: /\$\$([^$]+)\$\$|(?<![\w$])\$(?![\s{(])([^$\n`]+)(?<!\s)\$(?![\w$])/y,
    html: ([, block, inline = '']) => `<math>${escapeUTF8((block ?? inline).trim())}</math>`,
  },
  // As emphasis, 2*3*4 would be 234.
  { pattern: /(?<=\d)\*+(?=\d)/y, html: ([stars]) => stars },
  {
    // A tag has a letter in it, and is no colour such as #ff8800.
    pattern:
      /(?<!\S)#(?![\da-f]{6}\b|(?=[a-f]*\d)[\da-f]{3}\b)([\p{N}_/-]*\p{L}[\p{L}\p{M}\p{N}_/-]*)/iuy,
    html([whole, tag = ''], { tags }) {
      tags.push(tag)
      return whole
    },
  },
  {
    pattern: /(?<!\S)==(?=\S)([^=\n]+)(?<=\S)==/y,
    html: ([, text = '']) => `<mark>${escapeUTF8(text)}</mark>`,
  },
  { pattern: /%%[^%]+%%(?!\S)/y, html: () => '' },
  { pattern: /(?<![^\n])\[!(\w+)\][-+]?/y, html: ([, kind = '']) => `<b>${kind}</b>` },
  { pattern: /(?<![^\n])\[([ xX])\](?= )/y, html: ([, mark]) => (mark === ' ' ? '☐' : '☑') },
]

/** What GitHub and Obsidian add to Markdown: wiki links, formulas, tags, callouts and tasks. */
export function wikiSyntax(markdown: MarkdownIt): void {
  markdown.inline.ruler.before('emphasis', 'wiki_syntax', (state: StateInline, silent: boolean) => {
    // A silent call measures a link's label, whose brackets the parser must count itself.
    if (silent) return false
    for (const { pattern, html } of rules) {
      pattern.lastIndex = state.pos
      const match = pattern.exec(state.src)
      if (!match || pattern.lastIndex > state.posMax) continue
      state.push('html_inline', '', 0).content = html(match, state.env as unknown as Surroundings)
      state.pos += match[0].length
      return true
    }
    return false
  })
}
