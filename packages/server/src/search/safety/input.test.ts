import { QbeError } from '@qbe-kit/core'
import { collect, failureOf, fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { createEveryHelperTables, everyHelper } from './testing/every-helper.ts'
import { serve } from './testing/http.ts'

const database = await openDatabase()
await createEveryHelperTables(database)
const statements = []
const search = createSearch(everyHelper, {
  db: database.db,
  select: sql`id`,
  limits: { timeout: 50_000 },
  onStatement: ({ text }) => statements.push(text),
})
const names = [...everyHelper.fields.keys()]

/** Only a refusal of the input may stand in for a result. */
async function outcomeOf(call, input) {
  try {
    await (call === 'stream' ? collect(search.stream(input)) : search[call](input))
    return 'answered'
  } catch (error) {
    if (error instanceof QbeError && error.code === 'invalid_input') return 'refused'
    throw error.cause ?? error
  }
}

const MARK = 'zqxjv'
const punctuation = fc.constantFrom(
  ...`' " \\ ; -- /* */ $1 $$ % _ ( ) { } , & | ! :* <-> - / é ’ ％ 𝒳 \0 \ud800 \x01`.split(' '),
  ' ',
  ' or ',
)
const noise = fc.array(punctuation, { maxLength: 5 }).map((parts) => parts.join(''))
const marked = fc.tuple(noise, noise).map(([before, after]) => before + MARK + after)

it('puts nothing from a request into SQL text', async () => {
  const textual = names.filter((name) => !['stars', 'at', 'note'].includes(name))
  const criterion = fc.oneof(marked, fc.array(marked, { maxLength: 3 }), fc.record({ not: marked }))
  const criteria = fc.dictionary(fc.constantFrom(...textual), criterion, { maxKeys: 3 })
  const input = fc.record({
    criteria: fc.oneof(
      criteria,
      fc.record({ $or: fc.array(criteria), note: fc.record({ word: marked }) }),
    ),
    orderBy: fc.subarray(['title', 'other', 'text', 'near', 'path'], { maxLength: 2 }),
    name: fc.constantFrom('title', 'folded', 'status', 'tags', 'path'),
    text: marked,
  })
  const call = fc.constantFrom('find', 'count', 'facets', 'suggest', 'stream')
  const outcomes = []
  await fc.assert(
    fc.asyncProperty(call, input, async (name, given) => {
      outcomes.push(await outcomeOf(name, given))
      expect(statements.splice(0).filter((text) => text.includes(MARK))).toEqual([])
    }),
    fuzz(200),
  )
  expect(outcomes.filter((outcome) => outcome === 'answered').length).toBeGreaterThan(50)
})

it.each(['__proto__', 'constructor', 'toString', 'id', 'state', `x"; ${MARK}`])(
  'knows no name %s, wherever it stands',
  async (name) => {
    statements.length = 0
    const client = await serve(search)
    const named = JSON.parse(`{${JSON.stringify(name)}: "x"}`)
    for (const [call, input, path] of [
      ['find', { criteria: named }, ['criteria', name]],
      ['find', { criteria: { $or: [{ $not: named }] } }, ['criteria', '$or', 0, '$not', name]],
      ['find', { criteria: { note: named } }, ['criteria', 'note', name]],
      ['find', { orderBy: [name] }, ['orderBy', 0]],
      ['find', named, [name]],
      ['facets', { names: [name] }, ['names', 0]],
      ['suggest', { name }, ['name']],
    ]) {
      const error = QbeError.from(await failureOf(client[call].query(input)))
      expect(error.issues).toMatchObject([{ code: 'unknown_name', path }])
    }
    for (const key of ['timeZone', 'cursor']) {
      const error = QbeError.from(await failureOf(client.find.query({ [key]: name })))
      expect(error.issues).toMatchObject([{ path: [key] }])
    }
    expect(statements).toEqual([])
  },
)

it('answers or refuses any JSON', async () => {
  const operators = [
    'min',
    'max',
    'gt',
    'lt',
    'all',
    'not',
    'missing',
    '$or',
    '$and',
    '$not',
    'word',
  ]
  const leaf = fc.oneof(
    noise,
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom('newt', '/newts', '2024-02-29', '0001-01-01', '9999-12-31T23:59:59Z', 2 ** 31),
  )
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      leaf,
      fc.array(tie('tree'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...operators), tie('tree'), { maxKeys: 1 }),
    ),
  }))
  const rarely = (usual) =>
    fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: leaf, weight: 1 })
  const input = fc.record({
    criteria: rarely(fc.dictionary(fc.constantFrom(...names, '$or', '$not'), tree, { maxKeys: 2 })),
    orderBy: rarely(fc.subarray(names, { maxLength: 1 })),
    timeZone: rarely(fc.constantFrom('UTC', 'Pacific/Kiritimati', 'America/St_Johns')),
    limit: rarely(fc.integer({ min: 1, max: 200 })),
    cursor: rarely(fc.constant(null)),
    names: rarely(fc.constant(null)),
    name: rarely(fc.constantFrom('title', 'path', 'tags')),
    text: rarely(noise),
  })
  const outcomes = new Set()
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('find', 'facets', 'suggest'), input, async (call, given) => {
      outcomes.add(await outcomeOf(call, given))
    }),
    fuzz(500),
  )
  expect([...outcomes].sort()).toEqual(['answered', 'refused'])
})
