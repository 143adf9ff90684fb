import { decodeHTMLStrict, escapeUTF8 } from 'entities'
import type { Content } from '../../../content/content.ts'
import { fromHtml, maxDepth } from '../../html/from-html.ts'
import { blockHtml } from './blocks.ts'
import { Draft, type Namespaces } from './draft.ts'
import { inlineHtml } from './inline.ts'
import { captionHtml, readLink, wikiLink } from './links.ts'
import { template } from './templates.ts'

const commentOrVerbatim =
  /<!--.*?(?:-->|$)|<(nowiki|pre|source|syntaxhighlight|math|chem|ce|timeline|score|includeonly)(\s[^<>]*)?(?<!\/)>(.*?)(?:<\/\1\s*>|$)/gis
const noteOrGallery = /<(ref|gallery|poem)(?:\s[^<>]*)?(?<!\/)>(.*?)(?:<\/\1\s*>|(?=<\1[\s>])|$)/gis
const unshown =
  /<\/?(?:ref|references|nowiki|noinclude|onlyinclude|section|templatestyles|translate|languages)(?:\s[^<>]*|\/)?>|__(?:NO|FORCE)?(?:TOC|EDITSECTION|INDEX|GALLERY)__/gi

/** Reads a page's wikitext: its text with its structure, and its categories. */
export function readWikitext(
  wikitext: string,
  title: string,
  namespaces: Namespaces,
): { content: Content; categories: string[] } {
  const draft = new Draft(title, namespaces)
  const text = wikitext
    .replace(/[\uFDD1-\uFDD4]/g, '\uFFFD')
    .replace(commentOrVerbatim, (_, tag?: string, attributes?: string, inner?: string) =>
      tag && inner ? draft.keep(verbatim(tag.toLowerCase(), attributes ?? '', inner)) : '',
    )
    // Chinese wikis give a term in each script.
    .replace(/-\{(?:\w\|)?\s*(?:zh[\w-]*:([^;{}]*)[^{}]*|([^{}]*))\}-/g, '$1$2')
    .replace(noteOrGallery, (_, tag: string, inner: string) => {
      const lines = expand(inner.trim(), draft, false).split('\n')
      if (/ref/i.test(tag)) return draft.note(inlineHtml(lines.join(' ')))
      if (/poem/i.test(tag)) return draft.keep(`<p>${lines.map(inlineHtml).join('<br>')}</p>`)
      return draft.keep(lines.map((line) => captionHtml(line.split('|').slice(1))).join(''))
    })
    .replace(unshown, '')
  const html = withNotes(draft.restore(blockHtml(expand(text, draft, true))), draft.notes)
  return { content: fromHtml(html, readLink), categories: draft.categories }
}

function verbatim(tag: string, attributes: string, inner: string): string {
  // The last two are programs that draw a picture.
  if (/^(includeonly|timeline|score)$/.test(tag)) return ''
  const hasEntities = tag === 'nowiki' || tag === 'pre'
  const text = escapeUTF8(hasEntities ? decodeHTMLStrict(inner.replace(/<\/?nowiki>/g, '')) : inner)
  if (tag === 'nowiki') return text
  if (/^(math|chem|ce)$/.test(tag)) return `<math>${text.trim()}</math>`
  return /\binline\b/.test(attributes) ? `<code>${text}</code>` : `<pre>${text}</pre>`
}

/** Replaces templates and links, the innermost first. One that is never closed stays as typed. */
function expand(wikitext: string, draft: Draft, allowsBoxes: boolean): string {
  const pieces = wikitext.split(/(\{\{|\}\}|\[\[(?!\[)|\]\](?!\](?!\])))/)
  const outer: { opener: string; before: string; startsLine: boolean }[] = []
  let text = ''
  let startsLine = true
  for (const [at, piece] of pieces.entries()) {
    const frame = outer.at(-1)
    if ((piece === '{{' || piece === '[[') && outer.length < maxDepth) {
      outer.push({ opener: piece, before: text, startsLine })
      text = ''
    } else if (frame && ['{{}}', '[[]]'].includes(frame.opener + piece)) {
      outer.pop()
      const after = pieces[at + 1] ?? ''
      const endsLine = /^[ \t]*\n/.test(after) || (!after.trim() && pieces[at + 2] !== '[[')
      const standsAlone = allowsBoxes && outer.length === 0 && frame.startsLine && endsLine
      const html = piece === '}}' ? template(text, standsAlone, draft) : wikiLink(text, draft)
      text = frame.before + draft.keep(html)
      startsLine = standsAlone
    } else {
      text += piece
      if (piece) startsLine = piece.endsWith('\n')
    }
  }
  return outer.map(({ before, opener }) => before + opener).join('') + text
}

/** Numbers the footnotes, and lists them at the end. A note may have notes of its own. */
function withNotes(html: string, notes: string[]): string {
  const listed = new Map<string, number>()
  const numbered = (text: string): string =>
    text.replace(/\uFDD3(\d+)\uFDD4/g, (_, index: string) => {
      const note = notes[Number(index)] ?? ''
      const number = listed.get(note) ?? listed.size + 1
      listed.set(note, number)
      return `<ref><a href="#note-${number}">${number}</a></ref>`
    })
  const article = numbered(html)
  let items = ''
  for (const [note, number] of listed) items += `<li id="note-${number}">${numbered(note)}</li>`
  return items ? `${article}<hr><ol>${items}</ol>` : article
}
