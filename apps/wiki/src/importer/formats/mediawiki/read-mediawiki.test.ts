import { expect, test } from 'vitest'
import { toText } from '../../../content/to-text.ts'
import { read, readPages } from '../../../testing/files.ts'
import { readMediaWiki } from './read-mediawiki.ts'

const site = `<siteinfo><namespaces><namespace key="0"/><namespace key="1">Беседа</namespace><namespace key="6">Картинка</namespace><namespace key="14">Раздел</namespace></namespaces></siteinfo>`
const dump = (...pages) => `<mediawiki>${site}\n${pages.join('\n')}\n</mediawiki>`
const page = (title, ...parts) => `<page><title>${title}</title>${parts.join('')}</page>`
const revision = (text, { id = 1, day = '01', by = '<username>Editor</username>' } = {}) =>
  `<revision><id>${id}</id><timestamp>2020-01-${day}T10:00:00Z</timestamp><contributor>${by}<id>99</id></contributor><text>${text.replaceAll('<', '&lt;')}</text></revision>`

async function article(wikitext) {
  const [{ content, keywords }] = await readPages(dump(page('Newt', revision(wikitext))))
  return { text: toText(content), keywords }
}

test('takes the newest revision, wherever it stands', async () => {
  const revisions = [
    revision('old', { id: 9 }),
    revision('new https://example.org', { id: 3, day: '05', by: '<ip>192.0.2.1</ip>' }),
    revision('same time, lower id', { id: 2, day: '05' }),
  ]
  expect(await readPages(dump(page('Newt', '<ns>0</ns>', ...revisions)))).toEqual([
    {
      title: 'Newt',
      content: [{ tag: 'p', children: ['new https://example.org'] }],
      keywords: [],
      author: '192.0.2.1',
      modified: '2020-01-05T10:00:00Z',
      externalLinks: true,
    },
  ])
})

test('tells redirects and other namespaces from articles, in old schemas and new', async () => {
  const findings = await read(
    dump(
      page('Talk:A', '<ns>1</ns>', revision('a')),
      page('Беседа:B', revision('b')),
      page('C', '<ns>0</ns><redirect title="A"/>', revision('c')),
      page('D', revision('#REDIRECT [[A]]')),
      page('E', '<revision><text bytes="12" id="7"/></revision>'),
      page('Alien: Resurrection', revision('f')),
    ),
  )
  expect(
    findings.map(
      (one) => `${one.place} ${one.skipped ?? one.page?.title ?? `to ${one.redirect.target}`}`,
    ),
  ).toEqual([
    'in:2 outside the main namespace',
    'in:3 outside the main namespace',
    'in:4 to A',
    'in:5 to A',
    'in:6 its text is not in the export',
    'in:7 Alien: Resurrection',
  ])
})

test('makes wikitext readable', async () => {
  const { text } =
    await article(`'''Newts''' are [[Salamander|salamanders]].<ref>A book</ref> 数学。
[[Картинка:newt.jpg|thumb|A picture]]

== Care ==
* Keep them &amp;lt;20&amp;deg;C
* Run <code>feed --all</code>

<pre>
  [[kept]] as ''typed''
</pre>

{|
! Name !! Size
|-
| Smooth || 10
|}

== References ==
<references/>`)
  expect(text.split('\n\n')).toEqual([
    'Newts are salamanders. 数学。',
    'Care',
    '• Keep them <20°C\n• Run feed --all',
    "  [[kept]] as ''typed''",
    'Name | Size\nSmooth | 10',
    'References',
    '1. A book',
    'A picture',
  ])
})

test('categories become keywords, under the local name too', async () => {
  const { text, keywords } = await article(
    'Text [[category: pond_life|Newt]][[Раздел:水]]<!-- [[Category:Old]] -->',
  )
  expect({ text, keywords }).toEqual({ text: 'Text', keywords: ['Pond life', '水'] })
})

test('a NUL passes, however it is written and wherever the chunks end', async () => {
  async function* letterByLetter() {
    yield* dump(page('Newt', revision('a\0b&#0;c&#x00;d')))
  }
  const { value } = await readMediaWiki(letterByLetter()).next()
  expect(toText(value.page.content)).toBe('a\0b\0c\0d')
})

test('honours a declared encoding, and blank lines before the declaration', async () => {
  const xml = `\n<?xml version="1.0" encoding="windows-1252"?><mediawiki>${page('Caf\xE9 \x80', revision('a'))}</mediawiki>`
  expect((await readPages(Buffer.from(xml, 'latin1')))[0].title).toBe('Café €')
})

test.each([
  ['in:2', 'unclosed tag', dump(page('Newt', revision('a'))).replace('\n</mediawiki>', '')],
  ['in:2', 'the XML is broken', dump('<page><title>A</page>')],
  ['in:2', 'has no <title>', dump('<page></page>')],
  ['in:2', 'is not a date', dump(page('Newt', revision('a', { day: '32' })))],
  ['in:1', 'not a MediaWiki export', '<html></html>'],
])('%s: %s', async (place, problem, content) => {
  expect((await read(content)).at(-1)).toEqual({ place, problem: expect.stringContaining(problem) })
})
