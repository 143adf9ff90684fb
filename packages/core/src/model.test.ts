import { fuzz, refusals } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import {
  defineQbe,
  fulltext,
  match,
  QbeError,
  related,
  scalar,
  sqlHelper,
  textArray,
  toModel,
} from './index.ts'

const notes = defineQbe({
  table: 'notes',
  key: 'id',
  helpers: { min: scalar('n', { type: 'int' }), body: scalar('body') },
})
const helpers = {
  text: fulltext('body', 'english'),
  stars: scalar('stars', { type: 'int', label: 'Rating' }),
  price: scalar('price', { type: 'numeric' }),
  big: scalar('big', { type: 'bigint' }),
  at: scalar('at', { type: 'timestamptz' }),
  day: scalar('day', { type: 'date' }),
  isLive: match('live', { type: 'boolean' }),
  status: match('status'),
  size: scalar('size', { options: ['s', { value: 'l', label: 'Large' }] }),
  keywords: textArray('keywords', { facet: true }),
  even: sqlHelper((n) => sql`secret_column = ${n}`, {
    type: 'int',
    input: z.number().multipleOf(2),
    convert: (n) => n / 2,
  }),
  note: related(notes, { on: (page, note) => sql`${note}.page = ${page}.id` }),
}
const qbe = defineQbe({ table: 'pages', key: 'id', document: 'state', helpers })
const nest = (levels, wrap, leaf) => Array.from({ length: levels }).reduce(wrap, leaf)

describe('checking', () => {
  it.each([
    [{ nope: 1 }, 'nope: unknown_name'],
    [{ constructor: 1 }, 'constructor: unknown_name'],
    [JSON.parse('{"__proto__": 1}'), '__proto__: unknown_name'],
    [{ stars: JSON.parse('{"__proto__": 1}') }, 'stars.__proto__: unknown_operator'],
    [{ stars: 'many' }, 'stars: invalid_integer'],
    [{ stars: 2.5 }, 'stars: invalid_integer'],
    [{ stars: NaN }, 'stars: invalid_integer'],
    [{ stars: true }, 'stars: invalid_integer'],
    [{ stars: [1, [2]] }, 'stars.1: invalid_integer'],
    [{ stars: { min: '123456789012345678901' } }, 'stars.min: out_of_range'],
    [{ stars: 1.2345678901234568e20 }, 'stars: out_of_range'],
    [{ big: 2 ** 53 }, 'big: invalid_integer'],
    [{ price: '1,5' }, 'price: invalid_number'],
    [{ day: '2023-02-30' }, 'day: invalid_date'],
    [{ at: { max: '2023-02-28T24:30' } }, 'at.max: invalid_date'],
    [{ stars: { min: 5, max: 4 } }, 'stars.min: reversed_range'],
    [
      { price: { gt: '1.00000000000000000002', lt: '1.00000000000000000001' } },
      'price.gt: reversed_range',
    ],
    [{ at: { min: '2024-01-02', max: '2024-01-01' } }, 'at.min: reversed_range'],
    [{ stars: { min: 1, gt: 1 } }, 'stars.gt: conflicting_operators'],
    [{ stars: { min: 1, missing: true } }, 'stars: conflicting_operators'],
    [{ stars: { all: [1] } }, 'stars.all: not_supported'],
    [{ keywords: { min: 'a' } }, 'keywords.min: not_supported'],
    [{ even: { missing: true } }, 'even.missing: not_supported'],
    [{ even: '3' }, 'even: invalid_value'],
    [{ isLive: 'yes' }, 'isLive: invalid_boolean'],
    [{ size: 'm' }, 'size: invalid_option'],
    [{ keywords: 5 }, 'keywords: invalid_type'],
    [{ status: 'a\0' }, 'status: invalid_text'],
    [{ $or: { stars: 1 } }, '$or: invalid_type'],
    [{ $or: [{}, { $not: { stars: { not: 'x' } } }] }, '$or.1.$not.stars.not: invalid_integer'],
  ])('refuses %j', (criteria, issue) =>
    expect(refusals(() => qbe.where(criteria))).toEqual([`criteria.${issue}`]),
  )

  it.each([
    [{ orderBy: ['nope'] }, 'orderBy.0: unknown_name'],
    [{ orderBy: ['stars', 'keywords'] }, 'orderBy.1: not_supported'],
    [{ orderBy: ['status'] }, 'orderBy.0: not_supported'],
    [{ orderBy: ['stars', true] }, 'orderBy.1: invalid_type'],
    [{ timeZone: '+02:00' }, 'timeZone: invalid_time_zone'],
    [{ timeZone: 'Mars/Olympus' }, 'timeZone: invalid_time_zone'],
  ])('refuses %j', (options, issue) =>
    expect(refusals(() => qbe.sql({}, options))).toEqual([issue]),
  )

  it('says what was expected and what came', () => {
    expect(() => qbe.where({ stars: { min: 'x' } })).toThrow(
      'criteria.stars.min: Expected a whole number, got "x".',
    )
  })

  it('prunes blanks from the leaves up', () => {
    const blank = {
      text: ' \u00a0',
      stars: { min: '', max: null },
      keywords: { all: [''] },
      status: { not: [] },
      day: undefined,
    }
    expect(qbe.where({ ...blank, $or: [{}, blank], $not: blank, $and: [] }).query().text).toBe(
      'TRUE',
    )
    expect(
      qbe.check({ criteria: { $or: [blank, { stars: '0' }], isLive: 'false' } }).criteria,
    ).toEqual({ $or: [{ stars: 0 }], isLive: false })
  })

  it('coerces, then applies input, then convert', () => {
    expect(qbe.where({ even: ' ８ ' }).query().values).toEqual([4])
  })

  it.each([
    ['textLength', (n) => ({ text: '😀'.repeat(n) }), 1000],
    ['listLength', (n) => ({ keywords: Array(n).fill('a') }), 1000],
    ['depth', (n) => nest(n, (inner) => ({ $or: [inner] }), { stars: 1 }), 8],
    ['depth', (n) => ({ stars: nest(n, (not) => ({ not }), 1) }), 8],
    ['conditions', (n) => ({ $or: Array(n).fill({ stars: 1 }) }), 200],
  ])('allows %s up to its limit, and names the limit beyond', (name, make, limit) => {
    expect(refusals(() => qbe.where(make(limit)))).toEqual([])
    expect(() => qbe.where(make(limit + 1))).toThrow(`the ${name} limit`)
    expect(qbe.check({ criteria: make(100_000) }).issues).toMatchObject([
      { code: 'limit_exceeded' },
    ])
    const roomy = defineQbe({ table: 'pages', key: 'id', helpers, limits: { [name]: limit + 1 } })
    expect(refusals(() => roomy.where(make(limit + 1)))).toEqual([])
  })

  it('is a Standard Schema', () => {
    expect(qbe.schema['~standard'].validate({ stars: '3', text: '' })).toEqual({
      value: { stars: 3 },
    })
    expect(qbe.schema['~standard'].validate({ stars: 'x' })).toMatchObject({
      issues: [{ path: ['stars'] }],
    })
  })

  it('reads an error back from its JSON', () => {
    const error = QbeError.invalid(qbe.check({ criteria: { stars: 'x' } }).issues)
    expect(QbeError.from(new Error(JSON.stringify(error)))).toMatchObject({
      code: 'invalid_input',
      issues: error.issues,
    })
    for (const other of [new Error('offline'), new Error('{}'), null])
      expect(QbeError.from(other)).toBeUndefined()
  })

  it.each(['sort', 'where', 'not', '_a', 'a-b', '__proto__'])(
    'refuses a helper named %s',
    (name) => {
      expect(() => defineQbe({ table: 't', key: 'id', helpers: { [name]: scalar('a') } })).toThrow(
        `"${name}"`,
      )
    },
  )
})

describe('URLs', () => {
  it('writes the flat form, and JSON for the rest', () => {
    const state = {
      criteria: { text: 'newt', stars: { min: 3 }, keywords: ['a', 'b'] },
      orderBy: [['stars', true]],
    }
    expect(String(qbe.toSearchParams(state))).toBe(
      'text=newt&stars.min=3&keywords=a&keywords=b&sort=-stars',
    )
    expect([
      ...qbe.toSearchParams({ criteria: { status: 42, note: { min: { not: { max: 2 } } } } }),
    ]).toEqual([
      ['note.min.not.max', '2'],
      ['where', '{"status":42}'],
    ])
  })

  it('keeps the good fields and ignores foreign parameters', () => {
    const { issues, ...state } = qbe.fromSearchParams(
      '?utm=1&text=newt&stars.min=x&price.over=1&sort=nope,-price&where={',
    )
    expect(state).toEqual({ criteria: { text: 'newt' }, orderBy: [['price', true]] })
    expect(issues.map(({ path }) => path.join('.'))).toEqual([
      'criteria',
      'criteria.stars.min',
      'criteria.price.over',
      'orderBy.0',
    ])
  })

  it('lets two forms share a URL', () => {
    const url = `${qbe.toSearchParams({ criteria: { stars: 1 }, orderBy: ['day'] }, { prefix: 'a.' })}&stars=2`
    expect(qbe.fromSearchParams(url, { prefix: 'a.' })).toEqual({
      criteria: { stars: 1 },
      orderBy: ['day'],
      issues: [],
    })
    expect(qbe.fromSearchParams(url)).toEqual({ criteria: { stars: 2 }, orderBy: [], issues: [] })
  })

  it.each([
    ['text=&stars.min=&sort=', {}],
    ['status=a&status._op=not', { status: { not: 'a' } }],
    [
      'keywords=a&keywords._op=all&day._op=missing',
      { keywords: { all: ['a'] }, day: { missing: true } },
    ],
    ['keywords=a&keywords.not=b', { keywords: ['a'], $and: [{ keywords: { not: ['b'] } }] }],
    [
      { keywords: ['a', 'b'], stars: '1', text: undefined },
      { keywords: ['a', 'b'], stars: 1 },
    ],
  ])('reads %j', (params, criteria) =>
    expect(qbe.fromSearchParams(params)).toEqual({ criteria, orderBy: [], issues: [] }),
  )

  const word = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'&=+%,. -"'),
      fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }),
    ),
  })
  const criterion = (value, ...more) => {
    const plain = fc.oneof(value, fc.array(value), fc.record({ missing: fc.boolean() }), ...more)
    return fc.oneof(plain, fc.record({ not: plain }), fc.record({ not: fc.record({ not: plain }) }))
  }
  const some = (fields) => fc.record(fields, { requiredKeys: [] })
  const stars = criterion(fc.integer(), some({ min: fc.integer({ max: 0 }), lt: fc.nat() }))
  const note = some({ min: stars, $or: fc.array(some({ body: word })) })
  const { criteria } = fc.letrec((tie) => ({
    group: fc.oneof({ maxDepth: 1 }, fc.constant({}), tie('criteria')),
    criteria: some({
      text: criterion(word),
      stars,
      price: criterion(fc.constantFrom('1.50', 2, '-1e3')),
      at: criterion(fc.constantFrom('2024-01-01', '2024-01-01T10:00:00.123456+05:30')),
      isLive: criterion(fc.boolean()),
      status: criterion(fc.constantFrom(42, '42', true, 'true', 'a')),
      keywords: criterion(word, fc.record({ all: fc.array(word) })),
      note: fc.oneof(note, fc.record({ not: note }), fc.record({ missing: fc.boolean() })),
      $or: fc.array(tie('group'), { maxLength: 2 }),
      $not: tie('group'),
    }),
  }))

  it('round-trips any search, through the registry and through its description', () => {
    const described = toModel(JSON.parse(JSON.stringify(qbe.describe())))
    const orderBy = fc.subarray(['stars', ['text', true], ['at', false]])
    const conditions = (search) =>
      Object.entries(search.criteria)
        .map(([name, value]) => qbe.where({ [name]: value }).inline())
        .sort()
    const roundTrips = fc.property(fc.record({ criteria, orderBy }), (state) => {
      const url = String(qbe.toSearchParams(state))
      const read = qbe.fromSearchParams(url)
      expect(read.issues).toEqual([])
      expect(conditions(read)).toEqual(conditions(qbe.check(state)))
      expect(read.orderBy).toEqual(qbe.check(state).orderBy)
      expect(described.fromSearchParams(url)).toEqual(read)
    })
    fc.assert(roundTrips, fuzz(200))
  })

  const key = fc.constantFrom(
    ...Object.keys(helpers),
    '$or',
    '$and',
    '$not',
    'not',
    'min',
    'lt',
    'all',
    'missing',
    '_op',
    'sort',
    'where',
    '__proto__',
    'constructor',
    '',
  )

  it('reads any URL into a search that is valid', () => {
    const parameter = fc.tuple(
      fc.array(key, { minLength: 1, maxLength: 4 }).map((steps) => steps.join('.')),
      fc.oneof(word, key, fc.json(), fc.nat().map(String)),
    )
    const total = fc.property(fc.array(parameter), (parameters) => {
      expect(qbe.check(qbe.fromSearchParams(new URLSearchParams(parameters))).issues).toEqual([])
    })
    fc.assert(total, fuzz(1000))
    expect(
      qbe.fromSearchParams(`stars${'.not'.repeat(100_000)}=1&where=${'['.repeat(100_000)}`).issues,
    ).toHaveLength(2)
  })

  it('compiles any criteria or refuses them', () => {
    const total = fc.property(
      fc.anything({ key, withBigInt: true, withDate: true, withNullPrototype: true, maxDepth: 4 }),
      fc.anything({ key }),
      (given, orderBy) => {
        const { issues, ...good } = qbe.check({ criteria: given, orderBy })
        expect(refusals(() => qbe.sql(given, { orderBy }).query())).toHaveLength(issues.length)
        expect(qbe.check(good)).toEqual({ ...good, issues: [] })
      },
    )
    fc.assert(total, fuzz(2000))
  })
})

it('describes itself as JSON without SQL', () => {
  const text = JSON.stringify(qbe.describe())
  expect(JSON.parse(text)).toStrictEqual(qbe.describe())
  expect(text).not.toMatch(/state|secret_column|pages/)
  expect(qbe.describe().fields.map(({ label, control }) => `${label}: ${control}`)).toEqual([
    'Text: search',
    'Rating: number-range',
    'Price: number-range',
    'Big: number-range',
    'At: date-range',
    'Day: date-range',
    'Is live: boolean',
    'Status: text',
    'Size: select',
    'Keywords: tags',
    'Even: number',
    'Note: group',
  ])
})

it("makes criteria from a row's values", () => {
  const row = {
    id: 7,
    text: 'The red-spotted newt, or "eft"',
    stars: 0,
    keywords: ['a'],
    day: null,
    status: { not: 'x' },
    at: '2024-01-01T10:00:00',
    note: [{ body: 'hi' }],
  }
  expect(qbe.example(row)).toEqual({
    text: 'spotted or newt or the or red or eft',
    stars: 0,
    keywords: ['a'],
    at: '2024-01-01T10:00:00Z',
    note: { $or: [{ body: 'hi' }] },
  })
})
