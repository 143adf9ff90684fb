import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { folderWith, jsonLines, read, readPages } from '../../testing/files.ts'
import { decode } from './decode.ts'
import { locateFiles } from './locate-files.ts'

/** Two bzip2 streams in a row, as in Wikimedia's multistream dumps: the pages Newt and Frog. */
const bzip2 = Buffer.from(
  'QlpoOTFBWSZTWWLRNrEAAA5dgAAQEAQAEAABAiWEyiAAMUwAAJUDEZHqKou461ATU7t1vLAuCz8XckU4UJBi0TaxQlpoOTFBWSZTWbSJFZ4AAA5dgAAQEAQAEAEAAqSUyiAAMUwAE0Gppo2oNNqImSVedgTDsKryITRKf4u5IpwoSFpEis8A',
  'base64',
)

const records = [
  { title: 'Café', text: 'one\u2028two 🦎' },
  { title: '数学', text: 'three' },
]
const clean = jsonLines(...records)
const utf16 = (text) => Buffer.from(text, 'utf16le')

test.each(
  Object.entries({
    'a byte-order mark': `\uFEFF${clean}`,
    'a byte-order mark on every line': clean.replace(/^\{/gm, '\uFEFF{'),
    'UTF-16': utf16(`\uFEFF${clean}`),
    'UTF-16 with no mark': utf16(clean),
    'big-endian UTF-16': utf16(`\uFEFF${clean}`).swap16(),
    CRLF: clean.replaceAll('\n', '\r\n'),
    CR: clean.replaceAll('\n', '\r'),
    'blank lines': `\n \n${clean.replaceAll('\n', '\n\t\n')}`,
    'no last newline': clean.trimEnd(),
    'keys in another case': clean.replaceAll('"title"', '"Title"').replaceAll('"text"', '"TEXT"'),
    'gzip around UTF-16': gzipSync(utf16(`\uFEFF${clean}`)),
  }),
)('a file with %s reads like a clean one', async (_, content) => {
  expect(await readPages(content)).toEqual(records.map((record) => ({ ...record, keywords: [] })))
})

test('reads every stream of a bzip2 file', async () => {
  expect((await readPages(bzip2)).map(({ title }) => title)).toEqual(['Newt', 'Frog'])
})

test('characters and line endings may be split between chunks', async () => {
  const text = `${'a'.repeat(1024)}🦎\r\né\r`
  async function* byteByByte() {
    for (const byte of Buffer.from(text)) yield Buffer.of(byte)
  }
  let decoded = ''
  for await (const chunk of decode(byteByByte())) decoded += chunk
  expect(decoded).toBe(`${'a'.repeat(1024)}🦎\né\n`)
})

test.each([
  ['a, b', ['a', ' b']],
  ['Paris, Texas;films', ['Paris, Texas', 'films']],
  ['a|b', ['a', 'b']],
  ['two words', ['two words']],
  ['["a, b", "c"]', ['a, b', 'c']],
  [
    ['a, b', 1984],
    ['a, b', '1984'],
  ],
])('the keywords %j are %j', async (keywords, expected) => {
  const [page] = await readPages(jsonLines({ ...records[0], keywords }))
  expect(page.keywords).toEqual(expected)
})

test('an unknown key is reported once', async () => {
  const findings = await read(jsonLines(...records.map((record) => ({ ...record, tags: [] }))))
  expect(findings.filter(({ notice }) => notice)).toEqual([
    { place: 'in:1', notice: 'the key "tags" is ignored, here and below' },
  ])
})

const withThird = (line) => `${clean}${line}\n`

test.each([
  ['in:3', 'not valid JSON', withThird('{"title": "cut')],
  ['in:3', 'expected a JSON object', withThird('[]')],
  ['in:3', '"text" is missing', withThird('{"title":"a"}')],
  ['in:3', '"author" must be text', withThird('{"title":"a","text":"","author":{}}')],
  ['in:3', '"title" is given twice', withThird('{"title":"a","Title":"b","text":""}')],
  ['in:3', 'could be 2024-02-01 or', withThird('{"title":"a","text":"","modified":"1/2/2024"}')],
  ['in:3', 'not valid UTF-8', Buffer.concat([Buffer.from(clean), Buffer.from('{"é"}', 'latin1')])],
  ['in:1', 'one JSON object on each line', JSON.stringify(records[0], null, 2)],
  ['in:1', 'the file is empty', '\n'],
  ['in:1', 'gzip data is damaged or cut short', gzipSync(clean).subarray(0, -6)],
  ['in:1', 'bzip2 data is damaged or cut short', bzip2.subarray(0, -6)],
  ['in:1', 'zip archive', 'PK\x03\x04'],
])('%s: %s', async (place, problem, content) => {
  expect((await read(content)).at(-1)).toEqual({ place, problem: expect.stringContaining(problem) })
})

test('a file in Windows-1252 is read with a notice, however late that shows', async () => {
  const lines = jsonLines(
    { title: 'A', text: 'a'.repeat(70_000) },
    { title: 'Caf\xE9 \x80', text: '' },
  )
  const findings = await read(Buffer.from(lines, 'latin1'))
  expect(findings.filter(({ notice }) => notice)).toEqual([
    { place: 'in:2', notice: expect.stringContaining('read as Windows-1252') },
  ])
  expect(findings.at(-1).page.title).toBe('Café €')
})

test('another code page has to be named, and UTF-8 stays UTF-8 beside it', async () => {
  const cyrillic = Buffer.from('title,text\n\xD2\xF0\xE8\xF2\xEE\xED,a', 'latin1')
  const options = { encoding: 'windows-1251' }
  expect(await read(cyrillic)).toEqual([
    { place: 'in:2', problem: expect.stringContaining('--encoding') },
  ])
  expect((await read(cyrillic, options))[0].page.title).toBe('Тритон')
  expect((await read(clean, options))[0].page.title).toBe('Café')
})

test('a missing file is refused before anything is read', async () => {
  await expect(locateFiles(['absent.xml'], folderWith())).rejects.toThrow(
    'absent.xml: no such file',
  )
})
