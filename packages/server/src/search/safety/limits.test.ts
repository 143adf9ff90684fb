import { failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it, vi } from 'vitest'
import { createSearch } from '../../index.ts'
import { createEveryHelperTables, everyHelper } from './testing/every-helper.ts'
import { serve } from './testing/http.ts'

const database = await openDatabase()
await createEveryHelperTables(database)
const searchWith = (limits, db = database.db) =>
  createSearch(everyHelper, { db, select: sql`id`, limits: { timeout: 50_000, ...limits } })

const list = (length, item) => Array.from({ length }, (_, at) => item(at))
const nest = (levels, wrap, inner) => list(levels, String).reduce(wrap, inner)

/** Each limit's default, and a search of a given size that finds the red newt. */
const LIMITS = {
  textLength: [1000, (size) => ({ criteria: { title: ['red newt', '𝒳'.repeat(size)] } })],
  listLength: [
    1000,
    (size) => ({ criteria: { tags: list(size, (at) => (at ? `t${at}` : 'red')) } }),
  ],
  depth: [8, (size) => ({ criteria: nest(size, (inner) => ({ $or: [inner] }), { stars: 0 }) })],
  conditions: [200, (size) => ({ criteria: { $or: list(size, (at) => ({ stars: -at })) } })],
  pageSize: [200, (limit) => ({ criteria: { stars: 0 }, limit })],
}

describe.each(Object.entries(LIMITS))('the %s limit', (limit, [max, inputOf]) => {
  it('allows a search at the limit, over HTTP', async () => {
    const { hits } = await (await serve(searchWith())).find.query(inputOf(max))
    expect(hits).toMatchObject([{ row: { id: 1 } }])
  })

  it('refuses one more by name, before any database work', async () => {
    const db = vi.fn(() => database.db)
    const { issues } = await failureOf(searchWith({}, db).find(inputOf(max + 1)))
    const message = expect.stringContaining(limit)
    expect(issues).toMatchObject([{ code: 'limit_exceeded', params: { limit, max }, message }])
    expect(db).not.toHaveBeenCalled()
  })

  it('can be changed', async () => {
    const search = searchWith({ [limit]: max + 1 })
    expect((await search.find(inputOf(max + 1))).hits).toHaveLength(1)
  })
})

it.each([
  ['$not', (inner) => ({ $not: inner })],
  ['$and', (inner) => ({ $and: [inner] })],
  ['not', (inner) => ({ stars: { not: inner.stars } })],
  ['lists', (inner) => ({ stars: [inner.stars] })],
])('refuses 100,000 levels of %s without overflowing the stack', async (_, wrap) => {
  const error = await failureOf(searchWith().find({ criteria: nest(100_000, wrap, { stars: 1 }) }))
  expect(error.code).toBe('invalid_input')
})

it.each([
  ['parameters', { $or: list(100, (row) => ({ path: list(1000, (at) => `/${row}/${at}`) })) }],
  ['listLength', { $or: list(2, (row) => ({ text: list(1000, (at) => `w${row}x${at}`) })) }],
  ['textLength', { text: list(300, (at) => `${at} `.padEnd(1000, 'word ')) }],
])('refuses what passes each limit but multiplies them: %s', async (limit, criteria) => {
  const db = vi.fn(() => database.db)
  const { issues } = await failureOf(searchWith({}, db).find({ criteria }))
  expect(issues).toMatchObject([{ code: 'limit_exceeded', params: { limit } }])
  expect(db).not.toHaveBeenCalled()
})

const textual = [...everyHelper.fields.keys()].filter((name) => !/^(stars|at|note)$/.test(name))

it.each(textual)('runs the longest list for %s, in SQL that grows linearly', async (name) => {
  const search = searchWith()
  const inputOf = (size) => ({ criteria: { [name]: list(size, (at) => `word${1000 + at}`) } })
  const sizeOf = async (size) => JSON.stringify(await search.statement(inputOf(size))).length
  expect((await sizeOf(1000)) / (await sizeOf(100))).toBeLessThan(11)
  expect((await search.find(inputOf(1000))).hits).toHaveLength(name === 'other' ? 3 : 0)
})

it('keeps thousands of values from the planner, which could not be cancelled', async () => {
  const search = searchWith()
  const inputOf = (lists) => ({
    criteria: {
      $or: list(lists, (row) => ({ tags: list(1000, (at) => (at ? `t${row}x${at}` : 'red')) })),
    },
  })
  const textOf = async (lists) => (await search.statement(inputOf(lists))).text
  expect(await textOf(3)).not.toContain('coalesce')
  expect((await textOf(200)).match(/coalesce/g)).toHaveLength(200)
  expect((await search.find(inputOf(200))).hits).toMatchObject([{ row: { id: 1 } }])
})
