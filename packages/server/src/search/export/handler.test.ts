import { defineQbe, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createExportHandler, createSearch } from '../../index.ts'

const { db, documents } = await openDatabase()
const texts = ['plain', '=1+1', ' @cmd', '+1-2', '-5', '-2+3', 'a,"b"\nc', 'x;=1', '\t=1', null]
await documents('docs', [
  ...texts.map((text) => ({ text })),
  ...Array(1000).fill({ at: '2024-01-01T23:30:00Z' }),
])
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    id: scalar(sql.identifier('id'), { type: 'int' }),
    at: scalar('at', { type: 'timestamptz' }),
  },
})
const search = createSearch(qbe, { db, select: sql`state ->> 'text' AS text, ARRAY[id] AS "=ids"` })
const get = (path, options = {}, init = {}) =>
  createExportHandler(search, options)(new Request(`http://localhost/${path}`, init))
const textOf = async (response) => Buffer.from(await response.arrayBuffer()).toString()

it('writes CSV in which formulas stay text', async () => {
  const response = await get('docs.csv?id.max=10')
  expect(response.headers.get('content-disposition')).toBe('attachment; filename="docs.csv"')
  expect((await textOf(response)).split('\r\n')).toEqual([
    "\ufefftext,'=ids",
    'plain,[1]',
    "'=1+1,[2]",
    "' @cmd,[3]",
    "'+1-2,[4]",
    '-5,[5]',
    "'-2+3,[6]",
    '"a,""b""\nc",[7]',
    '"x;=1",[8]',
    `"'\t=1",[9]`,
    ',[10]',
    '',
  ])
})

it('writes the header when nothing matches', async () => {
  expect(await textOf(await get('docs.csv?id=0'))).toBe("\ufefftext,'=ids\r\n")
  expect(await textOf(await get('docs.jsonl?id=0'))).toBe('')
})

it('writes every row as JSON Lines, in order and unchanged', async () => {
  const lines = (await textOf(await get('docs.jsonl?sort=-id')))
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(lines).toHaveLength(1010)
  expect(
    lines
      .slice(-10)
      .reverse()
      .map(({ text }) => text),
  ).toEqual(texts)
})

it('reads a posted form, a prefix and a time zone', async () => {
  const body = new URLSearchParams({ 'p.at': '2024-01-02', _tz: 'Europe/Berlin' })
  expect(
    (await textOf(await get('docs.jsonl', { prefix: 'p.' }, { method: 'POST', body }))).split('\n'),
  ).toHaveLength(1001)
})

it.each([
  ['docs.csv?id=x', 'id'],
  ['docs.csv?_tz=Nowhere', 'timeZone'],
  ['docs.xlsx', 'format'],
])('refuses %s', async (path, field) => {
  const response = await get(path)
  expect(response.status).toBe(400)
  expect((await response.json()).issues[0].path.at(-1)).toBe(field)
})

it('keeps a file name from becoming a header', async () => {
  const { headers } = await get('docs.csv?id=0', { filename: 'é"\r\nX: 1' })
  expect(headers.get('content-disposition')).toMatch(
    /^attachment; filename="_X_1\.csv"; filename\*=UTF-8''(%[\da-f]{2})+$/,
  )
})

it.each(['ID=1', 'At.min=2024-01-01', 'id[]=1', 'id[max]=1', 'Sort=id', 'wehre={}'])(
  'refuses %s, a slip for one of its parameters',
  async (query) => {
    const response = await get(`docs.csv?${query}`)
    expect([response.status, (await response.json()).message]).toEqual([
      400,
      expect.stringContaining('Did you mean'),
    ])
  },
)

it('passes over foreign parameters, and those of another prefix', async () => {
  expect(
    await textOf(await get('docs.jsonl?id=1&utm_source=mail&_page=2&_more=1&cursor=x&ID=')),
  ).toContain('plain')
  expect(
    (await get('docs.csv?ID=1&right.ID=1', { prefix: 'left.' }, { method: 'HEAD' })).status,
  ).toBe(200)
  expect((await get('docs.csv?left.ID=1', { prefix: 'left.' })).status).toBe(400)
})
