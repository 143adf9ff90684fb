import { defineQbe, resolveDate, scalar } from '@qbe-kit/core'
import { openDatabase, refusals } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { afterEach, expect, it, vi } from 'vitest'
import { createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'

const { db, run } = await openDatabase()
// One row an hour, from 1 at midnight UTC. Berlin's clocks go forward in row 50's hour.
await run(`CREATE TABLE docs AS SELECT id, at, timezone('UTC', at)::date AS day
  FROM generate_series(1, 96) AS id, LATERAL (SELECT timestamptz '2024-03-29Z' + (id - 1) * interval '1 hour' AS at) AS made`)
const qbe = defineQbe({
  table: 'docs',
  key: 'id',
  helpers: {
    at: scalar('at', { type: 'timestamptz' }),
    day: scalar('day', { type: 'date' }),
    word: scalar('id::text'),
  },
})
const search = createSearch(qbe, { db, select: sql`id` })
const NOW = Date.parse('2024-03-31T22:30:00Z')
const setClock = (now) => vi.spyOn(Date, 'now').mockReturnValue(now)
afterEach(() => void vi.restoreAllMocks())

it.each([
  ['today', 'UTC', '2024-03-31'],
  ['today', 'Europe/Berlin', '2024-04-01'],
  ['today-7d', 'UTC', '2024-03-24'],
  ['today+2w', 'UTC', '2024-04-14'],
  ['today-1mo', 'UTC', '2024-02-29'],
  ['today-13mo', 'UTC', '2023-02-28'],
  ['today+1y', 'UTC', '2025-03-31'],
  ['today-2h', 'UTC', '2024-03-30T22:00:00.000'],
  ['now', 'Asia/Tokyo', '2024-03-31T22:30:00.000Z'],
  ['now-24h', 'Europe/Berlin', '2024-03-30T22:30:00.000Z'],
  ['now-1d', 'Europe/Berlin', '2024-03-31T00:30:00.000'],
  ['2020-01-01', 'UTC', '2020-01-01'],
])('reads %s in %s as %s', (text, zone, expected) => {
  expect(resolveDate(text, zone, NOW)).toBe(expected)
})

it.each([
  [{ at: 'today' }, 'UTC', [49, 72]],
  [{ at: 'today-1d' }, 'Europe/Berlin', [48, 70]],
  [{ at: { min: 'today-2d', max: 'today-1d' } }, 'Europe/Berlin', [24, 70]],
  [{ at: { min: 'now-3h', max: 'now' } }, 'Europe/Berlin', [69, 71]],
  [{ at: { gt: 'now-1d', lt: 'now' } }, 'Europe/Berlin', [49, 71]],
  [{ day: 'now' }, 'Europe/Berlin', [73, 96]],
  [{ day: ['today-1d', 'today-2d'] }, 'UTC', [1, 48]],
  [{ day: { min: 'today', max: '2024-01-01' } }, 'UTC', [undefined, undefined]],
  [{ word: 'today' }, 'UTC', [undefined, undefined]],
])('finds %j in %s', async (criteria, timeZone, ends) => {
  setClock(NOW)
  const ids = idsOf(await search.find({ criteria, timeZone, limit: 100 }))
  expect([ids[0], ids.at(-1)]).toEqual(ends)
})

it('keeps them relative in the URL', () => {
  const { criteria } = qbe.fromSearchParams('at.min=Today-7d&at.max=now+1h&day=today%2B1mo')
  expect(String(qbe.toSearchParams({ criteria }))).toBe(
    'at.min=today-7d&at.max=now%2B1h&day=today%2B1mo',
  )
})

it.each(['today-7', 'today-1m', 'now-1.5d', 'yesterday', 'today-9999y', 'now+99999y'])(
  'refuses %s',
  (text) => {
    expect(refusals(() => qbe.where({ at: text, day: text }))).toEqual([
      'criteria.at: invalid_date',
      'criteria.day: invalid_date',
    ])
  },
)

it('refuses a range that is always reversed', () => {
  expect(refusals(() => qbe.where({ at: { min: 'today', max: 'today-1d' } }))).toEqual([
    'criteria.at.min: reversed_range',
  ])
})

it('holds them still while a search is paged', async () => {
  const input = { criteria: { at: { min: 'now-6h', max: 'now' } }, limit: 2 }
  setClock(NOW)
  const first = await search.find(input)
  setClock(NOW + 5 * 3_600_000)
  const second = await search.find({ ...input, cursor: first.nextCursor })
  const third = await search.screen({ ...input, cursor: second.nextCursor })
  expect(idsOf(first, second, third.page)).toEqual([66, 67, 68, 69, 70, 71])
  expect(third.page.nextCursor).toBeNull()
  expect(idsOf(await search.find({ ...input, cursor: second.previousCursor }))).toEqual([66, 67])
  expect(idsOf(await search.find(input))).toEqual([71, 72])
})
