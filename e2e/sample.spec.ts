import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'

test('the first start loads the sample, as its site shows it, and credits it', async ({
  request,
  wiki,
}) => {
  async function call(procedure, data = {}) {
    const response = await request.post(`${wiki}/trpc/${procedure}`, { data })
    return (await response.json()).result.data
  }
  expect((await call('pages.count')).count).toBeGreaterThan(1600)
  expect((await call('credit')).text).toContain('TiddlyWiki')
  expect(
    await call('article', { path: '/Filters/Filter Operators/addprefix Operator' }),
  ).toMatchObject({
    body: expect.stringMatching(/^purpose \| extend each input title with a prefix\n/),
    keywords: ['Filter Operators', 'String Operators'],
    author: null,
  })

  const examples = await call('article', { path: '/list-links Macro (Examples)' })
  expect(examples.body).toContain('<<list-links')
  expect(examples.body).not.toMatch(/copy to clipboard|Try it/)
})
