import { webAddress } from '../document.ts'
import type { FileFinding, Finding } from '../source.ts'
import { ExportParser, type ExportedPage } from './export-parser.ts'
import { readWikitext, type Namespaces } from './wikitext.ts'

/** Every wiki knows these, whatever its language. */
const standardNamespace =
  /^(Media|Special|Talk|(User|Project|File|Image|MediaWiki|Template|Help|Category)( talk)?)$/

/** XML forbids NUL, so it passes through the parser as a code point reserved for such use. */
const nulStandIn = '\uFDD0'

/** Reads the articles of a MediaWiki XML export, each at its newest revision. */
export async function* readMediaWiki(text: AsyncIterable<string>): AsyncGenerator<FileFinding> {
  const parser = new ExportParser()
  function* feed(chunk: string | null): Generator<FileFinding> {
    for (const page of parser.write(chunk)) {
      for (const finding of examine(page, parser.namespaces)) yield { ...finding, line: page.line }
    }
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

function examine(exported: ExportedPage, namespaces: Namespaces): Finding[] {
  const { title, newest } = exported
  if (!title) return [{ problem: 'the page has no <title>' }]
  if (!isInMainNamespace(exported, namespaces)) {
    return [{ skipped: 'outside the main namespace' }]
  }
  if (exported.isRedirect) return [{ skipped: 'redirect' }]
  if (newest?.text === undefined) return [{ skipped: 'its text is not in the export' }]

  const isWikitext = !newest.model || newest.model === 'wikitext'
  const content = isWikitext ? readWikitext(newest.text, namespaces) : undefined
  if (content?.isRedirect) return [{ skipped: 'redirect' }]

  const withNul = (value: string): string => value.replaceAll(nulStandIn, '\0')
  const page = {
    title: withNul(title),
    text: withNul(content?.text ?? newest.text),
    keywords: content?.categories.map(withNul),
    author: newest.author && withNul(newest.author),
    modified: newest.timestamp,
    externalLinks: webAddress.test(newest.text),
  }
  const notice = 'the wikitext could not be parsed, and is kept as it is'
  return content?.isUnparsed ? [{ notice }, { page }] : [{ page }]
}

function isInMainNamespace({ namespace, title = '' }: ExportedPage, names: Namespaces): boolean {
  if (namespace !== undefined) return namespace === 0
  const prefix = /^[^:]+(?=:)/.exec(title)?.[0]
  return !prefix || !(standardNamespace.test(prefix) || [...names.values()].includes(prefix))
}
