import { expect, test } from 'vitest'
import { jsonLines, outline, read, readPages } from '../../../testing/files.ts'

const records = [
  { title: 'Café', text: 'One, "two";\n\nthree', keywords: ['a', ' b'] },
  { title: '007', text: 'Four', keywords: [] },
]
const csv = 'title,text,keywords\nCafé,"One, ""two"";\n\nthree","a, b"\n007,Four,\n'
const separatedBy = (mark) => csv.replace(/,(?! )/g, mark)

test.each(
  Object.entries({
    CSV: csv,
    "Excel's CSV": `\uFEFF${csv.replaceAll('\n', '\r\n')}`,
    semicolons: `sep=;\n${separatedBy(';')}`,
    'spaces after the commas': separatedBy(', '),
    'TSV in UTF-16': Buffer.from(`\uFEFF${separatedBy('\t')}`, 'utf16le'),
    'a title and empty rows': `Our "wiki",,\n,,\n${csv.replace('title', ' Title')},,\n\n`,
    'a JSON array': JSON.stringify(records),
    'an indented JSON array': `\n${JSON.stringify(records, null, 2)}\n`,
  }),
)('reads %s', async (_, content) => {
  expect(await readPages(content)).toEqual(records)
})

test.each([
  ['in:6', '"b" is under no column', `${csv}Newt,a,,b\n`],
  ['in:6', '"text" is missing', `${csv}Newt\n`],
  ['in:2', 'a quote is never closed', 'title,text\nNewt,"a\nToad,b\n'],
  ['in:1', 'the columns "title" and "text"', 'name,body\nNewt,a\n'],
  ['in:1', 'two columns are named "text"', 'title,text,Text\nNewt,a,b\n'],
  ['in:3', '"text" is missing', '[\n{"title": "a", "text": ""},\n{\n"title": "b"}]'],
  ['in:2', 'not valid JSON', '[\n{"title": a}]'],
  ['in:1', 'cut short', '[{"title": "a", "text": ""},'],
])('%s: %s', async (place, problem, content) => {
  expect((await read(content)).at(-1)).toEqual({ place, problem: expect.stringContaining(problem) })
})

test('a record may hold Markdown', async () => {
  const [page] = await readPages(jsonLines({ title: 'Newt', markdown: '# Newt\n## Care\n- a' }))
  expect(outline(page.content)).toBe('h2(Care) ul(li(a))')
})

test.each([
  { tag: 'script', children: ['a'] },
  { tag: 'a', href: 'javascript:alert(1)', children: ['a'] },
  { tag: 'p', onClick: 'x', children: ['a'] },
])('refuses the structure %j', async (element) => {
  const [{ problem }] = await read(jsonLines({ title: 'Newt', text: 'a', structure: [element] }))
  expect(problem).toContain('"structure" is not as the export wrote it')
})

test('text that was edited after the export wins over its structure', async () => {
  const structure = [{ tag: 'p', children: ['old'] }]
  expect(await readPages(jsonLines({ title: 'Newt', text: 'new', structure }))).toEqual([
    { place: 'in:1', notice: expect.stringContaining('does not agree') },
    { title: 'Newt', text: 'new', keywords: [] },
  ])
})
