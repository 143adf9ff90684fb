import { test as base, expect } from '@playwright/test'
import { startServer } from './processes.ts'

const shared = { scope: 'worker', timeout: 300_000 }

export const test = base.extend({
  /** The built demo with its sample, as after a first `npm start`. */
  wiki: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the fixtures from this pattern
    async ({}, use) => {
      // The workers share a database, so that one of them loads the sample while the other waits.
      const env = { WIKI_DATA_DIR: process.env.E2E_WIKI_DIR }
      const server = await startServer(['apps/wiki/dist/serve.js'], { env })
      await use(server.url)
      await server.stop()
    },
    shared,
  ],
  /** Any exception in the page fails the test, and so does a hydration mismatch. */
  async page({ page }, use) {
    const errors = []
    page.on('pageerror', (error) => errors.push(error.message))
    await use(page)
    expect(errors).toEqual([])
  },
})

export const field = (page, name) => page.locator(`.qbe-field[data-name="${name}"]`)
export const button = (page, name) => page.getByRole('button', { name, exact: true })
export const titles = (page) => page.locator('.qbe-hit h2')

/** Waits for the hits and the count of the search in the URL, and gives the count. */
export async function settled(page) {
  await expect(page.locator('.qbe-results')).toHaveAttribute('aria-busy', 'false')
  await expect(page.getByRole('status').first()).toHaveText(/\d results?$/)
  await expect(page.locator('[data-stale=true]')).toHaveCount(0)
  return Number((await page.locator('.qbe-count').innerText()).replace(/\D/g, ''))
}

export const expectCount = (page, count) =>
  expect(page.locator('.qbe-count')).toHaveText(
    `${count.toLocaleString('en')} ${count === 1 ? 'result' : 'results'}`,
  )

export const expectQuery = (page, query) =>
  expect.poll(() => decodeURIComponent(new URL(page.url()).search.slice(1))).toBe(query)

export const searchBox = (page) => page.locator('input[type=search]').first()
export const pageLink = (page, name) => page.locator('.qbe-pager').getByText(name, { exact: true })
