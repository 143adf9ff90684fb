import { defineHelper, defineQbe, match, prefix, scalar, textArray } from '@qbe-kit/core'
import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'

const { db, run, documents } = await openDatabase()
await documents('docs', [
  {
    status: 'live',
    tags: ['red newt', 'pond', 'pond'],
    path: '/wiki/a/x',
    stars: 1,
    day: '2020-03-05',
    who: 'Zoë',
    big: '9007199254740993',
    size: 0.25,
  },
  {
    status: 'live',
    tags: ['newt', 'pond'],
    path: '/wiki/b',
    stars: 3,
    day: '2024-06-01',
    who: 'Zora',
    big: '9007199254740995',
    size: 1.5,
  },
  { status: 'draft', tags: ['newt', '100%'], path: '/wiki/b', stars: 3, who: 'Children’s' },
  { status: 42, tags: 'newt', path: '/blog' },
])
const initial = sql`left(state ->> 'who', 1)`
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    status: match('status', { facet: true, suggest: true }),
    tags: textArray('tags', { facet: true, suggest: true }),
    path: prefix('path', { delimiter: '/', facet: true, suggest: true }),
    stars: scalar('stars', { type: 'int', facet: true }),
    exactStars: scalar('stars', { type: 'int', facet: 'values' }),
    big: scalar('big', { type: 'bigint', facet: true }),
    exactBig: scalar('big', { type: 'bigint', facet: 'values' }),
    size: scalar('size', { type: 'float', facet: true }),
    day: scalar('day', { type: 'date', facet: true }),
    who: scalar('who', { facet: true, suggest: true, unaccent: true }),
    initial: defineHelper({
      expression: initial,
      where: (letter) => sql`${initial} = ${letter}`,
      facet: true,
      suggest: true,
    }),
    plain: scalar('status'),
  },
})
await run(qbe.setupSql())
const search = createSearch(qbe, { db, select: sql`id` })
const pairs = (values) => values.map(({ value, count }) => [value, count])
const facet = async (name, criteria = {}, limit = undefined) =>
  pairs((await search.facets({ criteria, names: [name], limit }))[name].values)

describe('facets', () => {
  it('keep the counts of a ticked value’s siblings, and their JSON types', async () => {
    const { status, tags } = await search.facets({
      criteria: { status: 'draft' },
      names: ['status', 'tags'],
    })
    expect(status).toEqual({
      accuracy: 'exact',
      values: [
        { value: 'live', count: 2 },
        { value: 'draft', count: 1 },
        { value: 42, count: 1 },
      ],
    })
    expect(pairs(tags.values)).toEqual([
      ['100%', 1],
      ['newt', 1],
    ])
    expect(await facet('exactStars', { exactStars: '1' })).toEqual([
      [3, 2],
      [1, 1],
    ])
    expect(await facet('exactBig', { exactBig: '9007199254740995' }, 1)).toEqual([
      ['9007199254740993', 1],
      ['9007199254740995', 1],
    ])
  })

  it('narrow under all, and count a row once', async () => {
    expect(await facet('tags', { tags: { all: ['pond'] } })).toEqual([
      ['pond', 2],
      ['newt', 1],
      ['red newt', 1],
    ])
  })

  it('return the chosen values beyond the limit, with 0 if need be', async () => {
    expect(await facet('tags', { tags: ['red newt', 'gone'] }, 1)).toEqual([
      ['newt', 3],
      ['red newt', 1],
      ['gone', 0],
    ])
    expect(await facet('status', { status: { not: '42' } }, 1)).toEqual([
      ['live', 2],
      ['42', 0],
    ])
    expect(await facet('who', { who: 'Children’s', stars: 3 })).toEqual([
      ['Children’s', 1],
      ['Zora', 1],
    ])
  })

  it('give the children of the current path', async () => {
    expect(await facet('path')).toEqual([
      ['/wiki', 3],
      ['/blog', 1],
    ])
    expect(await facet('path', { path: '/wiki/' })).toEqual([
      ['/wiki/b', 2],
      ['/wiki/a', 1],
    ])
    expect(await facet('path', { path: '/wiki/b' })).toEqual([])
  })

  it('give round buckets for numbers and dates', async () => {
    expect(await facet('stars')).toEqual([
      [{ min: 1, max: 1 }, 1],
      [{ min: 2, max: 2 }, 0],
      [{ min: 3, max: 3 }, 2],
    ])
    expect((await facet('big')).at(-1)).toEqual([
      { min: '9007199254740995', max: '9007199254740995' },
      1,
    ])
    expect((await facet('size')).filter(([, count]) => count)).toEqual([
      [{ min: 0.2, lt: 0.3 }, 1],
      [{ min: 1.5, lt: 1.6 }, 1],
    ])
    expect((await facet('day')).map(([{ max }, count]) => `${max} ${count}`)).toEqual([
      '2020-12-31 1',
      '2021-12-31 0',
      '2022-12-31 0',
      '2023-12-31 0',
      '2024-12-31 1',
    ])
    expect(await facet('day', { stars: 1 })).toEqual([
      [{ min: '2020-03-05', max: '2020-03-05' }, 1],
    ])
    expect(await facet('day', { stars: 9 })).toEqual([])
  })

  it("work for a user's own helper", async () => {
    expect(await facet('initial', { initial: 'C' })).toEqual([
      ['Z', 2],
      ['C', 1],
    ])
  })

  it.each(['plain', 'nope', '__proto__', 'constructor', 5])(
    'refuse %s, as suggest does',
    async (name) => {
      expect((await failureOf(search.facets({ names: ['tags', name] }))).issues).toMatchObject([
        { path: ['names', 1] },
      ])
      expect((await failureOf(search.suggest({ name, text: '' }))).issues).toMatchObject([
        { path: ['name'] },
      ])
    },
  )
})

it.each([
  [
    'tags',
    'NE',
    {},
    [
      ['newt', 3],
      ['red newt', 1],
    ],
  ],
  [
    'tags',
    'ne',
    { status: 'live', tags: '100%' },
    [
      ['newt', 1],
      ['red newt', 1],
    ],
  ],
  ['tags', 'ewt', {}, []],
  ['tags', '%', {}, []],
  ['who', 'zoe', {}, [['Zoë', 1]]],
  ['status', '4', {}, [[42, 1]]],
  ['path', 'wi', {}, [['/wiki', 3]]],
  [
    'path',
    '/wiki/',
    {},
    [
      ['/wiki/b', 2],
      ['/wiki/a', 1],
    ],
  ],
  [
    'initial',
    '',
    {},
    [
      ['Z', 2],
      ['C', 1],
    ],
  ],
])('suggests for %s from "%s" under %j', async (name, text, criteria, expected) => {
  expect(pairs(await search.suggest({ name, text, criteria }))).toEqual(expected)
})
