import { defineQbe, scalar } from '@qbe-kit/core'
import { collect, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it, onTestFinished, vi } from 'vitest'
import { createSearch } from '../../index.ts'

const { db, documents } = await openDatabase()
await documents('docs', [{ name: 'private', n: 'x' }])
const docs = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    name: scalar('name'),
    n: scalar('n', { type: 'int', facet: 'values' }),
    tag: scalar('tag', { facet: true, suggest: true }),
  },
})
const input = { criteria: { name: 'private' }, name: 'tag', names: ['tag'] }

function watched(options) {
  const events = []
  const onStatement = (event, context) => events.push({ ...event, context })
  const search = createSearch(docs, { db, select: sql`id`, onStatement, onError() {}, ...options })
  return { search, events }
}

it.each(['find', 'count', 'facets', 'suggest', 'stream'])(
  'reports each statement of %s, without its values',
  async (call) => {
    const { search, events } = watched()
    const answer = search[call](input, { requestId: 7 })
    await (call === 'stream' ? collect(answer) : answer)
    const text = expect.stringContaining('FROM "docs"')
    const event = { call, text, durationMs: expect.any(Number), context: { requestId: 7 } }
    expect(events.at(-1)).toEqual(event)
    expect(JSON.stringify(events)).not.toContain('private')
  },
)

it('reports the values when asked', async () => {
  const { search, events } = watched({ logValues: true })
  await search.find(input)
  expect(events).toMatchObject([{ values: ['private', 21] }])
})

it("reports a statement's error", async () => {
  const { search, events } = watched()
  await failureOf(search.find({ criteria: { n: 1 } }))
  expect(events).toMatchObject([{ error: { code: '22P02' } }])
})

it('searches on when a hook fails', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined)
  onTestFinished(() => log.mockRestore())
  for (const onStatement of [() => JSON.parse('{'), () => Promise.reject(new Error('No log'))]) {
    expect((await watched({ onStatement }).search.find(input)).hits).toHaveLength(1)
  }
  expect(log).toHaveBeenCalledTimes(2)
})
