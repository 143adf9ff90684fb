import { compile } from 'html-to-text'
import type { Tiddler, TiddlyWiki } from './tiddlywiki.ts'

const wikitextType = 'text/vnd.tiddlywiki'

/** A page as the site shows it: some keep their substance in fields, which these templates display. */
const pageTemplate = String.raw`\import [subfilter{$:/core/config/GlobalImportFilter}]
<$list filter="[all[tiddlers]tag[$:/tags/ViewTemplate]prefix[$:/editions/tw5.com/]]" variable="template">
<$transclude $tiddler=<<template>> $mode="block"/>
</$list>
<$transclude $mode="block"/>`

const controls = ['svg', 'img', 'style', 'script', 'iframe', 'select', 'textarea', 'hr', '[hidden]']
const headings = ['h1', 'h2', 'h3', 'h4', 'h5', 'h6']

const toText = compile({
  wordwrap: false,
  selectors: [
    ...controls.map((selector) => ({ selector, format: 'skip' })),
    ...headings.map((selector) => ({ selector, format: 'paragraph' })),
    { selector: 'a', options: { ignoreHref: true } },
    { selector: 'blockquote', format: 'paragraph' },
    { selector: 'ul', options: { itemPrefix: '• ' } },
    ...['tr', 'dt', 'dd'].map((selector) => ({
      selector,
      format: 'block',
      options: { leadingLineBreaks: 1, trailingLineBreaks: 1 },
    })),
    { selector: 'th', format: 'inlineSurround', options: { suffix: ' | ' } },
    { selector: 'td', format: 'inlineSurround', options: { suffix: ' | ' } },
    { selector: 'button', format: 'inlineSurround', options: { suffix: ' ' } },
  ],
})

/** Images, sounds and data files are tiddlers too. */
export function isTextPage({ type = wikitextType }: Tiddler): boolean {
  return [wikitextType, 'text/plain', ''].includes(type)
}

/** Runs a page's macros and widgets, and gives what a reader would see as plain text. */
export function render(wiki: TiddlyWiki, title: string): { text: string; externalLinks: boolean } {
  const variables = { currentTiddler: title }
  const html = wiki.renderText('text/html', wikitextType, pageTemplate, { variables })
  return {
    text: toText(html)
      .replace(/^\| |( \|)*[ \t]*$/gm, '')
      .replace(/\n{3,}/g, '\n\n')
      .trim(),
    externalLinks: /<a [^>]*href="https?:\/\/(?!tiddlywiki\.com)/.test(html),
  }
}
