import { defineQbe, fulltext, scalar } from '@qbe-kit/core'
import { failureOf, fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'

const { db, run, documents } = await openDatabase()
const filler = 'Plain words fill this line. '.repeat(200)
await documents('docs', [
  {
    title: 'Newts',
    body: 'A <b>newt</b> & <img src=x onerror=alert(1)> \u0001stay\u0002 text.',
    team: 'a',
  },
  {
    title: 'Ponds',
    body: `${filler}The configuration of a café pond suits salamanders. ${filler}`,
    team: 'a',
  },
  { title: 'Axolotl', body: 'It keeps its gills.', team: 'a' },
  { title: 'Plans', body: 'The confidential merger.', team: 'b' },
  { title: 'Untold', team: 'a' },
])
const registry = (options, field = { A: 'title', D: 'body' }) =>
  defineQbe({
    table: 'docs',
    key: 'id',
    document: 'state',
    helpers: { text: fulltext(field, 'english', options), team: scalar('team') },
  })
const qbe = registry({ snippet: true, prefix: true, fuzzy: true, unaccent: true, stored: true })
const search = createSearch(qbe, {
  db,
  select: sql`*`,
  scope: (team = 'a') => sql`state ->> 'team' = ${team}`,
  onError() {},
})
const find = (text, team) => search.find({ criteria: { text } }, team)

it('says when setupSql() has not been run', async () => {
  expect(await failureOf(find('newt'))).toMatchObject({
    code: 'setup_required',
    message: expect.stringContaining('setupSql()'),
  })
  expect(idsOf(await search.find({ criteria: { team: 'a' } }))).toHaveLength(4)
  await run(qbe.setupSql(), qbe.indexSql())
  expect(Object.keys((await find('newt')).hits[0].row)).toEqual(['id', 'state'])
})

describe('snippets', () => {
  const snippet = async (text) => (await find(text)).hits[0].snippets.text
  const marked = async (text) =>
    (await snippet(text)).filter(({ match }) => match).map((part) => part.text)

  it('keep markup as text', async () => {
    expect(await snippet('newt')).toEqual([
      { text: 'A <b>', match: false },
      { text: 'newt', match: true },
      { text: '</b> & <img src=x onerror=alert(1)> stay text.', match: false },
    ])
  })

  it.each([
    ['salamander', ['salamanders']],
    ['cafe pond', ['café', 'pond']],
    ['sala', ['salamanders']],
    ['configurat', ['configuration']],
    ['axolotl', ['Axolotl']],
    ['untold', ['Untold']],
  ])('mark what %s matched', async (text, words) => {
    expect(await marked(text)).toEqual(words)
    expect((await snippet(text)).map((part) => part.text).join('').length).toBeLessThan(400)
  })

  it('show how the named text begins when the match is elsewhere', async () => {
    const ofBody = createSearch(registry({ snippet: 'body' }), { db, select: sql`id` })
    const snippets = async (text) => (await ofBody.find({ criteria: { text } })).hits[0].snippets
    expect(await snippets('axolotl')).toEqual({
      text: [{ text: 'It keeps its gills.', match: false }],
    })
    expect(await snippets('untold')).toEqual({ text: [] })
    expect(await snippets('')).toEqual({})
  })
})

describe('notices', () => {
  it('explain a query of stop words alone', async () => {
    const plain = createSearch(registry({}, 'body'), { db, select: sql`id` })
    expect(await plain.find({ criteria: { text: 'the of' } })).toMatchObject({
      hits: [],
      notices: [{ code: 'stop_words', helper: 'text' }],
    })
    expect((await find('the')).notices).toMatchObject([{ code: 'stop_words' }])
    expect((await find('the pond')).notices).toEqual([])
  })

  it.each([
    ['axoltol', 'axolotl'],
    ['the salamnders sui', 'the salamanders sui'],
    ['configurashon', 'configuration'],
    ['"keeps its gils" -newtt', '"keeps its gills" -newtt'],
    ['nwets', 'newts'],
  ])('correct %s', async (text, correction) => {
    expect(await find(text)).toMatchObject({
      hits: [],
      notices: [{ code: 'correction', helper: 'text', correction }],
    })
    expect((await find(correction)).hits).toHaveLength(1)
  })

  it('offer no correction from outside the scope, nor one that finds nothing', async () => {
    expect((await find('confidental', 'b')).notices).toMatchObject([{ correction: 'confidential' }])
    for (const text of ['confidental', 'axoltol newt', 'zzzzzz'])
      expect(await find(text)).toMatchObject({ hits: [], notices: [] })
  })
})

it('answers any typed text', async () => {
  const piece = fc.constantFrom(
    ...'\'"\\:*&|!()<>-[ \0\ud800\u0301İ𝒳',
    'or',
    'newt',
    'pnod',
    'the',
    '-'.repeat(40),
    'x'.repeat(300),
    '語'.repeat(700),
  )
  const typed = fc
    .array(fc.oneof(piece, fc.string({ unit: 'binary' })))
    .map((parts) => parts.join('').slice(0, 990))
  const total = fc.asyncProperty(typed, fc.boolean(), async (text, finds) => {
    expect((await find(finds ? `newt or ${text}` : text)).hits).toBeInstanceOf(Array)
  })
  await fc.assert(total, fuzz(200))
})
