import { fuzz, openDatabase, refusals } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { contains, defineQbe, fulltext, prefix } from '../index.ts'

const { db, run, documents, ids } = await openDatabase()
async function over(values, helper) {
  await documents(
    'docs',
    values.map((v) => ({ v })),
  )
  const qbe = defineQbe({ table: 'docs', key: 'id', document: 'state', helpers: { v: helper } })
  await run(qbe.setupSql(), qbe.setupSql(), qbe.indexSql())
  return Object.assign((v) => ids(qbe, { v }), { qbe })
}

describe.each([{}, { unaccent: true }])('wildcards are plain characters, with %j', (options) => {
  it.each([
    ['prefix', prefix],
    ['contains', contains],
  ])('in %s', async (_, helper) => {
    const find = await over(
      ['a_c', 'abc', '100%', '1000', 'a\\b', 'a\u{10ffff}z', 'a\u0001c'],
      helper('v', options),
    )
    expect(await find('a_c')).toEqual([1])
    expect(await find('100%')).toEqual([3])
    expect(await find('100％')).toEqual('unaccent' in options ? [3] : [])
    expect(await find('a\\')).toEqual([5])
    expect(await find('a\u{10ffff}')).toEqual([6])
    expect(await find('a\u0001')).toEqual([7])
  })
})

describe('contains', () => {
  const names = ['Fire salamander', 'Great crested newt', 'CRÈME BRÛLÉE', 'Sales manager']

  it('ignores case, and accents when asked', async () => {
    expect(await (await over(names, contains('v')))(['ALAM', 'crème', 'brulee'])).toEqual([1, 3])
    expect(await (await over(names, contains('v', { unaccent: true })))('brulee')).toEqual([3])
  })

  it('forgives typos when fuzzy', async () => {
    const find = await over(names, contains('v', { fuzzy: true }))
    for (const typo of ['salamnder', 'salamandre', 'salimander', 'sallamander'])
      expect(await find(typo)).toEqual([1])
    for (const typo of ['nwet', 'cresded', 'graet crested']) expect(await find(typo)).toEqual([2])
    expect(await find('toad')).toEqual([])
  })
})

describe('fulltext', () => {
  const texts = [
    'the red newt swims',
    'a newt that is red',
    'configuration of ponds',
    'Café théory',
    'a well-known toad, v5.4',
  ]

  it('reads web-search syntax as PostgreSQL does', async () => {
    const find = await over(texts, fulltext('v', 'english'))
    const term = fc.constantFrom(
      'red',
      'newt',
      'toad',
      'the',
      '-red',
      '-swims',
      '"red newt"',
      '"newt that is red"',
      '-"red newt"',
      'well-known',
      'v5.4',
      'or ponds',
      'OR red',
    )
    const agrees = fc.asyncProperty(
      fc.array(term, { minLength: 1, maxLength: 4 }),
      async (terms) => {
        const text = terms.join(' ')
        const rows = await db.query(
          sql`SELECT id FROM docs WHERE to_tsvector('english', state ->> 'v') @@ websearch_to_tsquery('english', ${text}) ORDER BY id`,
        )
        expect(await find(text)).toEqual(rows.map(({ id }) => id))
      },
    )
    await fc.assert(agrees, fuzz(150))
    expect(await find('“red newt”')).toEqual([1])
    expect(await find(['toad', 'ponds'])).toEqual([3, 5])
  })

  it('matches a half-typed last word at every length', async () => {
    const find = await over(texts, fulltext('v', 'english', { prefix: true, stored: true }))
    for (let length = 2; length <= 13; length++)
      expect(await find(`ponds ${'configuration'.slice(0, length)}`)).toEqual([3])
    expect(await find('well-kno')).toEqual([5])
    expect(await find('swimming')).toEqual([1])
    expect(await find('toad of')).toEqual([5])
    expect(await find('toad or pon')).toEqual([3, 5])
    expect(await find('pon configuration')).toEqual([])
    expect(await find('"pon"')).toEqual([])
    expect(await find('newt -swi')).toEqual([1, 2])
  })

  it('ignores accents when asked', async () => {
    const find = await over(texts, fulltext('v', 'english', { unaccent: true, prefix: true }))
    for (const text of ['cafe', 'CAFÉS', 'cafe\u0301', 'theories', 'théo'])
      expect(await find(text)).toEqual([4])
  })

  const piece = fc.constantFrom(
    ...'\'"\\:*&|!()<>- \0\ud800ʼ＂—',
    '<->',
    '<2>',
    ':*',
    ':A',
    'or',
    'newt',
    'the',
    'é',
    '-'.repeat(40),
    '!'.repeat(40),
    '('.repeat(40),
    'x'.repeat(300),
    '語'.repeat(700),
  )
  const typed = fc
    .array(fc.oneof({ weight: 5, arbitrary: piece }, fc.string({ unit: 'binary' })))
    .map((parts) => parts.join('').slice(0, 1000))

  it('takes any typed text', async () => {
    const { qbe } = await over(texts, fulltext('v', 'english', { prefix: true, unaccent: true }))
    const total = fc.asyncProperty(typed, async (v) => {
      expect(await ids(qbe, { v }, { orderBy: ['v'] })).toBeInstanceOf(Array)
    })
    await fc.assert(total, fuzz(400))
  })

  it('reports a malformed tsquery at the field, before the database sees it', async () => {
    const find = await over(texts, fulltext('v', 'english', { syntax: 'tsquery' }))
    expect(await find("(red <-> newt | 'toad') & !swi:*")).toEqual([5])
    for (const v of ['two words', 'a &', '(a', 'a)', "'open", 'a:x']) {
      expect(refusals(() => find.qbe.where({ v }))).toEqual(['criteria.v: invalid_query'])
    }
    const total = fc.asyncProperty(typed, async (v) => {
      if (refusals(() => find.qbe.where({ v })).length === 0)
        expect(await find(v)).toBeInstanceOf(Array)
    })
    await fc.assert(total, fuzz(2000))
  })
})
