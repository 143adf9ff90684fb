import type { Content, LinkTarget } from '../content/content.ts'
import { decodeAddress, fromHtml } from '../importer/html/from-html.ts'
import type { Tiddler, TiddlyWiki } from './tiddlywiki.ts'

const wikitextType = 'text/vnd.tiddlywiki'

const importMacros = String.raw`\import [subfilter{$:/core/config/GlobalImportFilter}]`

/** A page as the site shows it: some keep their substance in fields, which these templates display. */
const pageTemplate = `<$list filter="[all[tiddlers]tag[$:/tags/ViewTemplate]prefix[$:/editions/tw5.com/]]" variable="template">
<$transclude $tiddler=<<template>> $mode="block"/>
</$list>
<$transclude $mode="block"/>`

/** The site links to a page by its title, after a `#`. */
const readLink = (href: string): LinkTarget | undefined =>
  href.startsWith('#') ? { page: decodeAddress(href.slice(1)) } : undefined

/** Images, sounds and data files are tiddlers too. */
export function isTextPage({ type = wikitextType }: Tiddler): boolean {
  return [wikitextType, 'text/plain', ''].includes(type)
}

type Render = (title: string) => { content: Content; externalLinks: boolean }

/** Runs a page's macros and widgets, and gives what a reader would see, without its buttons. */
export function rendererOf(wiki: TiddlyWiki): Render {
  // Importing the site's macros for each page would take a quarter of the time.
  const macros = wiki.makeWidget(wiki.parseText(wikitextType, importMacros))
  macros.render(macros.document.createElement('div'), null)
  const [parentWidget] = macros.children
  return (title) => {
    const variables = { currentTiddler: title }
    const html = wiki.renderText('text/html', wikitextType, pageTemplate, {
      variables,
      parentWidget,
    })
    return {
      content: fromHtml(html, readLink),
      externalLinks: /<a [^>]*href="https?:\/\/(?!tiddlywiki\.com)/.test(html),
    }
  }
}
