import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { defineQbe, fulltext, match, prefix, related, scalar, textArray } from '../index.ts'
import { formatQuery } from './format-query.ts'
import { parseQuery } from './parse-query.ts'

const reviews = defineQbe({
  table: 'reviews',
  key: 'id',
  helpers: { score: scalar('score', { type: 'int' }), by: scalar('author') },
})
const pages = defineQbe({
  table: 'pages',
  key: 'id',
  helpers: {
    text: fulltext('body', 'english'),
    stars: scalar('stars', { type: 'int' }),
    status: match('status'),
    kind: match('kind', { options: [{ value: 'HOW_TO', label: 'Guide' }, 'NOTE'] }),
    keywords: textArray('keywords'),
    path: prefix('path', { delimiter: '/' }),
    author: scalar('author'),
    editedAt: scalar('edited', { type: 'timestamptz' }),
    public: match('public', { type: 'boolean' }),
    reviews: related(reviews, { on: (page, review) => sql`${review}.page = ${page}.id` }),
  },
})
const RUNS = { seed: 15, numRuns: 600 }

describe('parseQuery', () => {
  it.each([pages, JSON.parse(JSON.stringify(pages.describe()))])('reads a whole line', (source) => {
    expect(
      parseQuery(source, 'red newt stars:>3 -status:draft keywords:"still water" sort:-stars'),
    ).toEqual({
      criteria: {
        text: 'red newt',
        stars: { gt: 3 },
        status: { not: 'draft' },
        keywords: ['still water'],
      },
      orderBy: [['stars', true]],
      issues: [],
    })
  })

  it.each([
    ['STARS:<=2', { stars: { max: 2 } }],
    ['stars:1..5', { stars: { min: 1, max: 5 } }],
    ['stars:-3..*', { stars: { min: -3 } }],
    ['-stars:..5', { stars: { not: { max: 5 } } }],
    ['stars:>1 stars:<5 stars:>=2', { stars: { min: 2, lt: 5 } }],
    ['stars:1,2', { stars: [1, 2] }],
    ['status:a status:b', { status: ['a', 'b'] }],
    ['-status:a NOT status:b', { status: { not: ['a', 'b'] } }],
    ['keywords:a,"b, c"', { keywords: ['a', 'b, c'] }],
    ['keywords:a AND keywords:b', { keywords: { all: ['a', 'b'] } }],
    ['keywords:a -keywords:b', { keywords: ['a'], $and: [{ keywords: { not: ['b'] } }] }],
    ['keywords:“still water” newt', { keywords: ['still water'], text: 'newt' }],
    ['author:"Ann Pond', { author: 'Ann Pond' }],
    ['author:"a..b"', { author: 'a..b' }],
    ['author:"a b".."c d"', { author: { min: 'a b', max: 'c d' } }],
    ['path:../up', { path: '../up' }],
    ['kind:guide,note public:no', { kind: ['HOW_TO', 'NOTE'], public: false }],
    ['editedat:>=2024-01-01T10:00:00Z', { editedAt: { min: '2024-01-01T10:00:00Z' } }],
    ['has:Author -has:stars', { author: { missing: false }, stars: { missing: true } }],
    ['reviews.score:>3 reviews.by:ann', { reviews: { score: { gt: 3 }, by: 'ann' } }],
    ['-reviews.score:1', { reviews: { not: { score: 1 } } }],
    ['red stars:3 newt -toad', { text: 'red newt -toad', stars: 3 }],
    ['a OR b NOT c', { text: 'a OR b NOT c' }],
    ['"see stars:3" at:noon http://a.b', { text: '"see stars:3" at:noon http://a.b' }],
    ['constructor:x __proto__:y', { text: 'constructor:x __proto__:y' }],
    ['newt stars: stars:> -status: has: sort: sort:-', { text: 'newt' }],
  ])('reads %s', (line, criteria) => {
    expect(parseQuery(pages, line)).toEqual({ criteria, orderBy: [], issues: [] })
  })

  it.each([
    ['stars:many', ['criteria', 'stars'], 'invalid_integer'],
    ['stars:5..1', ['criteria', 'stars', 'min'], 'reversed_range'],
    ['kind:poem', ['criteria', 'kind'], 'invalid_option'],
    ['path:>a', ['criteria', 'path', 'gt'], 'not_supported'],
    ['has:wings', ['criteria'], 'unknown_name'],
    ['sort:wings', ['orderBy', 0], 'unknown_name'],
    ['OR', ['criteria'], 'invalid_query'],
  ])('keeps the rest beside %s', (bad, path, code) => {
    expect(parseQuery(pages, `newt ${bad} status:live`)).toMatchObject({
      criteria: { text: 'newt', status: 'live' },
      issues: [{ path, code }],
    })
  })

  it('says so when words have no helper to go to', () => {
    expect(parseQuery(reviews, 'good score:5')).toMatchObject({
      criteria: { score: 5 },
      issues: [{ code: 'not_supported' }],
    })
  })

  it('adds to a search', () => {
    const start = { criteria: { stars: { gt: 1, max: 5 }, status: 'a' }, orderBy: ['stars'] }
    expect(parseQuery(pages, 'stars:>3', start)).toEqual({
      criteria: { stars: { gt: 3, max: 5 }, status: 'a' },
      orderBy: ['stars'],
      issues: [],
    })
  })
})

const piece = fc.constantFrom(
  ...['stars:', 'keywords:', 'author:', 'text:', 'reviews.score:', 'has:', 'sort:', 'stars', 'NOT'],
  ...[
    ' ',
    ' ',
    '-',
    '"',
    '“',
    '„',
    '\\',
    ',',
    '.',
    '..',
    '>',
    '<=',
    '=',
    '*',
    '1',
    'a',
    '\n',
    'OR',
  ],
)
const awkward = fc.string({ unit: fc.oneof(piece, piece, fc.string({ unit: 'binary' })) })

describe('formatQuery', () => {
  it.each([
    'red newt stars:>3 -status:draft keywords:"still water" sort:-stars,author',
    'stars:1..5 keywords:a keywords:b -has:author',
    'keywords:a,b -keywords:c reviews.score:>=3 reviews.by:ann',
    'text:stars:>3',
    '',
  ])('writes %s', (line) => {
    expect(formatQuery(pages, parseQuery(pages, line))).toBe(line)
  })

  it.each([
    { $or: [{ stars: 1 }, { status: 'a' }] },
    { $not: { stars: 1, status: 'a' } },
    { stars: { not: { gt: 1, lt: 5 } } },
    { keywords: { not: { all: ['a', 'b'] } } },
    { status: 'a', $and: [{ status: 'b' }] },
    { reviews: { score: { not: 1 } } },
    { stars: 'many' },
  ])('has no line for %j', (criteria) => {
    expect(formatQuery(pages, { criteria })).toBeUndefined()
  })

  it('round-trips any values', () => {
    const list = (value) => fc.uniqueArray(value, { minLength: 2, maxLength: 3 })
    const orNot = (...kinds) => fc.oneof(...kinds, fc.record({ not: fc.oneof(...kinds) }))
    const text = awkward.filter((one) => /\w/.test(one))
    const bound = (value) => ['min', 'max', 'gt', 'lt'].map((name) => fc.record({ [name]: value }))
    const criteria = fc.record(
      {
        text,
        stars: orNot(fc.integer(), list(fc.integer()), ...bound(fc.integer())),
        author: orNot(text, list(text), ...bound(text), fc.record({ min: text, max: text })),
        keywords: fc.oneof(orNot(list(text)), fc.record({ all: list(text) })),
        status: fc.record({ missing: fc.boolean() }),
        reviews: fc.record({ score: fc.integer(), by: text }),
      },
      { requiredKeys: [] },
    )
    const orderBy = fc.subarray(['stars', ['author', true]])
    fc.assert(
      fc.property(fc.record({ criteria, orderBy }), (search) => {
        const state = pages.check(search)
        fc.pre(state.issues.length === 0)
        expect(parseQuery(pages, formatQuery(pages, state))).toEqual(state)
      }),
      RUNS,
    )
  })
})

it('reads any text as a valid search', () => {
  fc.assert(
    fc.property(awkward, (line) => {
      const { criteria, orderBy } = parseQuery(pages, line)
      expect(pages.check({ criteria, orderBy })).toEqual({ criteria, orderBy, issues: [] })
    }),
    RUNS,
  )
})

it.each(['"', '\\', '"\\', 'a"', '"\\\\', '.', 'NOT ', ' stars:1'])(
  'gets through 20,000 of %s',
  (unit) => {
    const { criteria } = parseQuery(pages, `status:a author:${unit.repeat(20_000)}`)
    expect(criteria.status).toBe('a')
  },
)
