import { escapeUTF8 } from 'entities'
import { escapeOtherTags } from '../../html/tags.ts'

const externalLink = /\[((?:https?:|ftp:)?\/\/[^\s[\]<>"]+|mailto:[^\s[\]<>"]+) *([^[\]\n]*)\]/gi

/** Emphasis, links to other sites and typed tags, in wikitext that has no templates or links left. */
export function inlineHtml(wikitext: string): string {
  return escapeOtherTags(wikitext)
    .replace(externalLink, (_, url: string, label: string) => linkHtml(url, label))
    .replace(/'''''(.+?)'''''/g, '<b><i>$1</i></b>')
    .replace(/'''(.+?)(?:'''|$)/gm, '<b>$1</b>')
    .replace(/''(.+?)(?:''|$)/gm, '<i>$1</i>')
}

/** A link to another site. With no label it shows the site's name. */
export function linkHtml(url: string, label = ''): string {
  const href = escapeUTF8(url.replaceAll('&amp;', '&'))
  return `<a href="${href}">${label.trim() || (/\/\/([^/]+)/.exec(href)?.[1] ?? href)}</a>`
}
