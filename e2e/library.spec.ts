import { expect } from '@playwright/test'
import { expectAccessible } from './support/axe.ts'
import { button, expectCount, expectQuery, field, test, titles } from './support/fixtures.ts'
import { startServer } from './support/processes.ts'

let library
test.beforeAll(
  async () => (library = await startServer(['examples/library/dist/server/server.js'])),
)
test.afterAll(() => library.stop())

// The rows of examples/library/src/schema.ts, worked out again.
const books = Array.from({ length: 120 }, (_, at) => at + 1).map((id) => ({
  id,
  price: ((id * 37) % 41) + 4.5,
  onLoan: id % 5 === 0,
  reviews: Array.from({ length: id % 4 }, (_, at) => ({
    stars: ((Math.floor(id / 4) + (at + 1) * 2) % 5) + 1,
    verified: (id + at + 1) % 3 === 0,
  })),
}))
const countOf = (matches) => books.filter(matches).length

test('hydrates, and filters through both kinds of relation', async ({ page, request }) => {
  expect(await (await request.get(library.url)).text()).toContain('name="reviews.stars.min"')
  await page.goto(library.url)
  await expectCount(page, 120)
  const reviews = page.getByRole('group', { name: 'With a review' })
  await reviews.getByLabel('Stars min').fill('3')
  await expectCount(
    page,
    countOf((book) => book.reviews.some(({ stars }) => stars >= 3)),
  )

  await reviews.getByLabel('Verified loan', { exact: true }).selectOption('No')
  await expectQuery(page, 'reviews.stars.min=3&reviews.verified=false')
  const isLiked = (book) => book.reviews.some(({ stars, verified }) => stars >= 3 && !verified)
  await expectCount(page, countOf(isLiked))

  await page.getByLabel('Subject', { exact: true }).selectOption('Travel')
  await page.getByLabel('How to match With a review').selectOption('exclude')
  const count = countOf((book) => !isLiked(book) && book.id % 5 === 0)
  await expectCount(page, count)
  await page.reload()
  await expectCount(page, count)
  await expect(reviews.getByLabel('Stars min')).toHaveValue('3')
  await expectAccessible(page)
})

test.describe('in a German browser', () => {
  test.use({ locale: 'de-DE', timezoneId: 'Europe/Berlin' })

  test('hydrates a form from its URL, and reads a decimal comma', async ({ page }) => {
    await page.goto(`${library.url}/form?price.max=20.5`)
    await expect(page.getByLabel('Price max')).toHaveValue('20,5')
    await page.getByLabel('Price max').fill('9,5')
    await button(page, 'Search').click()
    await expectQuery(page, 'price.max=9.5')
    await expect(titles(page)).toHaveCount(countOf(({ price }) => price <= 9.5))
    await expectAccessible(page)
  })
})

test.describe('without JavaScript', () => {
  test.use({ javaScriptEnabled: false })

  test('the form sends a GET that the server reads', async ({ page }) => {
    await page.goto(`${library.url}/form`)
    await page.getByLabel('Price min').fill('30')
    await page.getByLabel('How to match Price').selectOption('exclude')
    await page.getByLabel('On loan', { exact: true }).selectOption('No')
    await page.getByLabel('Stars min').fill('5')
    await button(page, 'Search').click()
    const matches = ({ price, onLoan, reviews }) =>
      price < 30 && !onLoan && reviews.some(({ stars }) => stars === 5)
    await expect(titles(page)).toHaveCount(countOf(matches))
    await expect(page.getByLabel('On loan', { exact: true })).toHaveValue('false')

    await page.getByLabel('Stars min').fill('many')
    await button(page, 'Search').click()
    await expect(field(page, 'reviews.stars').getByRole('alert')).toContainText('whole number')
  })
})
