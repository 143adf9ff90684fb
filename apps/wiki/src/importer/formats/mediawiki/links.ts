import { decodeHTMLStrict } from 'entities'
import type { LinkTarget } from '../../../content/content.ts'
import { decodeAddress } from '../../html/from-html.ts'
import type { Draft } from './draft.ts'
import { inlineHtml } from './inline.ts'

const [fileNamespace, categoryNamespace] = [6, 14]

const imageOption =
  /^(thumb(nail)?|mini|frame(less|d)?|border|left|right|cent(er|re)|none|top|middle|bottom|baseline|upright[\d. ]*|\d*x?\d+ ?px|\w+ ?=.*|)$/is

/** The HTML for what stands between `[[` and `]]`. */
export function wikiLink(inner: string, draft: Draft): string {
  const [written = '', ...rest] = inner.split('|')
  const target = written.trim()
  const prefix = /^([^:]+):/.exec(target)?.[1]?.trim() ?? ''
  const isIn = (namespace: number, ...names: string[]): boolean =>
    [...names, draft.namespaces.get(namespace)?.toLowerCase()].includes(prefix.toLowerCase())

  if (prefix && isIn(categoryNamespace, 'category')) {
    draft.categories.push(toTitle(draft.restore(target.slice(target.indexOf(':') + 1))))
    return ''
  }
  if (prefix && isIn(fileNamespace, 'file', 'image')) return captionHtml(rest)
  const isOtherLanguage =
    /^([a-z]{2,3}(-[a-z]+)*|simple)$/.test(prefix) && !/^(doi|rfc)$/.test(prefix)
  if (isOtherLanguage && rest.length === 0) return ''
  const page = target.replace(/^:/, '')
  return pageLink(page.startsWith('/') ? draft.title + page : page, rest.join('|') || page)
}

export function pageLink(target: string, label = target): string {
  const href = encodeURIComponent(target.replace(/\p{Surrogate}/gu, ''))
  return `<a href="${href}">${inlineHtml(label)}</a>`
}

/** An image is left out, but what its caption says is part of the page. */
export function captionHtml(options: string[]): string {
  const caption = options.findLast((option) => !imageOption.test(option.trim()))
  return caption ? `<aside>${inlineHtml(caption)}</aside>` : ''
}

export function readLink(href: string): LinkTarget {
  const [page = '', anchor] = decodeHTMLStrict(decodeAddress(href)).split('#')
  return { ...(page.trim() && { page: toTitle(page) }), ...(anchor && { anchor }) }
}

/** In a link, `_` is a space and the first letter may be in either case. */
export function toTitle(name: string): string {
  const spaced = decodeHTMLStrict(name)
    .replace(/[\u200E\u200F]/g, '')
    .replaceAll('_', ' ')
    .trim()
  return spaced.replace(/^[a-z\p{sc=Cyrillic}\p{sc=Greek}à-þ]/u, (first) => first.toUpperCase())
}
