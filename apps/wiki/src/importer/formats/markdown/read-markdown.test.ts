import { expect, test } from 'vitest'
import { elementsOf } from '../../../content/content.ts'
import { toText } from '../../../content/to-text.ts'
import { folderWith, outline, readFolder } from '../../../testing/files.ts'
import { locateFiles } from '../../files/locate-files.ts'

const pageOf = async (markdown, others = {}) =>
  (await readFolder({ 'guide/care.md': markdown, ...others })).find(
    ({ page }) => page?.path === '/guide/care',
  ).page

const linksOf = ({ content }) =>
  elementsOf(content).flatMap(({ tag, children, ...target }) => (tag === 'a' ? target : []))

test('takes each Markdown file, with its folders as its path, and passes over the rest', async () => {
  const findings = await readFolder({
    'a.md': '---\ntitle: From front matter\n---\n# Another',
    'b/c.MARKDOWN': '```\n# code\n```\n\nFrom a *heading*\n===',
    'b/From its name.md': '## Not the top level',
    'b/index.md': '',
    '.obsidian/d.md': 'hidden',
    'node_modules/e/README.md': 'installed',
    'f.png': 'an image',
  })
  expect(findings.map(({ page }) => [page.path, page.title, toText(page.content)])).toEqual([
    ['/a', 'From front matter', 'Another'],
    ['/b/From its name', 'From its name', 'Not the top level'],
    ['/b/c', 'From a heading', '# code'],
    ['/b/index', 'b', ''],
  ])
})

test('a folder with no Markdown is refused', async () => {
  await expect(locateFiles(['.'], folderWith({ 'a.txt': '' }))).rejects.toThrow('no Markdown')
})

test.each([
  '---\r\ntitle: 1.10\r\nTags: [ponds, "#care"]\r\naliases: Eft, red\r\nauthor: Editor\r\ndate: 2020-01-01\r\nupdated: 2024-03-25\r\nlayout: wide\r\nowner: survey\r\n---\r\nText',
  '\uFEFF+++\ntitle = "1.10"\ntags = ["ponds", "care"]\naliases = ["Eft, red"]\nauthors = ["Editor"]\nlastmod = 2024-03-25\nowner = "survey"\n+++\nText',
])('reads front matter %#', async (markdown) => {
  const page = await pageOf(markdown)
  expect(page).toMatchObject({
    title: '1.10',
    aliases: ['Eft, red'],
    author: 'Editor',
    modified: '2024-03-25T00:00:00Z',
  })
  expect(page.keywords.filter(Boolean)).toEqual(['ponds', 'care'])
  expect(toText(page.content)).toContain('owner | survey')
  expect(toText(page.content)).not.toContain('wide')
})

test('front matter that cannot be read is reported, and kept as text', async () => {
  const [{ notice }, { page }] = await readFolder({ 'a.md': '---\ntitle: a: b\n---\nText' })
  expect(notice).toContain('front matter is kept as text')
  expect(toText(page.content)).toBe('title: a: b\n\nText')
})

test.each([
  ['10<sup>18</sup> is not 2*3*4', '10¹⁸ is not 2*3*4'],
  ['$a*b*c_1$ costs $5 or $6.\n\n$$\n\\{x\\}\n$$', 'a*b*c_1 costs $5 or $6.\n\n\\{x\\}'],
  ['Set <pond_id> in a <script> tag. <!-- no -->Then', 'Set <pond_id> in a <script> tag. Then'],
  ['3. a\n4. b\n\n- [x] c', '3. a\n4. b\n\n• ☑ c'],
  ['In 1905[^a].\n\n[^a]: Roughly', 'In 1905.\n\n1. Roughly'],
  ['`[[a]] #b` ![a newt](n.png)', '[[a]] #b a newt'],
])('the text of %j', async (markdown, text) => {
  expect(toText((await pageOf(markdown)).content)).toBe(text)
})

test('keeps headings, lists, tables and code', async () => {
  const { content } = await pageOf('# T\n### A\n- b\n  - c\n\n|d|\n|-|\n|e|\n\n```\n<f>\n```')
  expect(outline(content)).toBe('h2(A) ul(li(b ul(li(c)))) table(tr(th(d)) tr(td(e))) pre(<f>)')
})

test('tags in the text are keywords, but numbers, colours and addresses are not', async () => {
  const { keywords } = await pageOf('#ponds/small and #été, #12 #ff8800 a#b `#c`')
  expect(keywords).toEqual(['ponds/small', 'été'])
})

test("reads Markdown's links, Obsidian's and GitHub's", async () => {
  const markdown = `[a](../Pond%20life.md#food) [b](/x/) [c](#top) [d](javascript:alert(1))
    [[Pond life#Food|e]] [[f|Pond life]] [[50%]] [![g](g.png)](https://example.org)`
  expect(linksOf(await pageOf(markdown, { 'Pond-life.md': '' }))).toEqual([
    { file: '/Pond life', anchor: 'food' },
    { file: '/x' },
    { anchor: 'top' },
    { file: 'Pond life', anchor: 'Food' },
    { file: 'Pond life' },
    { file: '50%' },
    { href: 'https://example.org' },
  ])
})

test("a GitHub wiki's titles have spaces for hyphens", async () => {
  const findings = await readFolder({ 'Home.md': 'a', 'Pond-life.md': 'b', '_Sidebar.md': 'c' })
  expect(findings.map(({ page }) => page.title)).toEqual(['Home', 'Pond life'])
})
