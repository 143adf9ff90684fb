import { mapStrings } from '../../../content/content.ts'
import { webAddress } from '../../document.ts'
import type { FileFinding, Finding } from '../../source.ts'
import type { Namespaces } from './draft.ts'
import { ExportParser, type ExportedPage } from './export-parser.ts'
import { toTitle } from './links.ts'
import { readWikitext } from './wikitext.ts'

/** Every wiki knows these, whatever its language. */
const standardNamespace =
  /^(Media|Special|Talk|(User|Project|File|Image|MediaWiki|Template|Help|Category)( talk)?)$/

/** XML forbids NUL, so it passes through the parser as a code point reserved for such use. */
const nulStandIn = '\uFDD0'
const withNul = (value: string): string => value.replaceAll(nulStandIn, '\0')

/** Old exports do not mark a redirect, and `#word [[link]]` may as well start a numbered list. */
const redirectWord =
  /^(redirect|redirection|redirección|redirecionamento|weiterleitung|rinvia|doorverwijzing|patrz|перенаправление|виж|重定向|転送)$/i

/** Reads the articles of a MediaWiki XML export, each at its newest revision. */
export async function* readMediaWiki(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const parser = new ExportParser()
  function* feed(chunk: string | null): Generator<FileFinding> {
    for (const page of parser.write(chunk)) yield { ...examine(page, parser), line: page.line }
  }
  let heldBack = ''
  for await (const chunk of text) {
    const xml = (heldBack + chunk).replace(/\0|&#x?0+;/g, nulStandIn)
    heldBack = /&(#x?0*)?$/.exec(xml.slice(-16))?.[0] ?? ''
    yield* feed(xml.slice(0, xml.length - heldBack.length))
  }
  yield* feed(heldBack)
  yield* feed(null)
}

function examine(exported: ExportedPage, { namespaces, language }: ExportParser): Finding {
  const { title, newest } = exported
  if (!title) return { problem: 'the page has no <title>' }
  if (!isInMainNamespace(exported, namespaces)) return { skipped: 'outside the main namespace' }

  const typedTarget = /^\s*#(\p{L}+)\s*:?\s*\[\[:?([^\]|]+)/u.exec(newest?.text ?? '')
  if (exported.isRedirect || redirectWord.test(typedTarget?.[1] ?? '')) {
    const target = exported.redirectTarget ?? toTitle(typedTarget?.[2]?.split('#')[0] ?? '')
    return { redirect: { title: withNul(title), target: withNul(target) } }
  }
  if (newest?.text === undefined) return { skipped: 'its text is not in the export' }

  const { content, categories } =
    !newest.model || newest.model === 'wikitext'
      ? readWikitext(newest.text, title, namespaces)
      : { content: [{ tag: 'pre' as const, children: [newest.text] }], categories: [] }
  const page = {
    title: withNul(title),
    content: newest.text.includes(nulStandIn) ? mapStrings(content, withNul) : content,
    keywords: categories.map(withNul),
    author: newest.author && withNul(newest.author),
    modified: newest.timestamp,
    externalLinks: webAddress.test(newest.text),
    language,
  }
  return { page }
}

function isInMainNamespace({ namespace, title = '' }: ExportedPage, names: Namespaces): boolean {
  if (namespace !== undefined) return namespace === 0
  const prefix = /^[^:]+(?=:)/.exec(title)?.[0]
  return !prefix || !(standardNamespace.test(prefix) || [...names.values()].includes(prefix))
}
