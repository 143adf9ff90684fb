import { expect } from '@playwright/test'
import { expectAccessible } from './support/axe.ts'
import {
  button,
  expectCount,
  expectQuery,
  field,
  searchBox,
  test,
  titles,
} from './support/fixtures.ts'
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
  publisher: Math.floor(Math.sqrt((id * 7) % 144)) + 1,
  daysHere: (id - 1) * 4,
  onLoan: id % 5 === 0,
  reviews: Array.from({ length: id % 4 }, (_, at) => ({
    stars: ((Math.floor(id / 4) + (at + 1) * 2) % 5) + 1,
    verified: (id + at + 1) % 3 === 0,
  })),
}))
const countOf = (matches) => books.filter(matches).length

test('hydrates, and filters through a relation and a reference', async ({ page, request }) => {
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

  await field(page, 'subject')
    .getByRole('checkbox', { name: /^Travel/ })
    .check()
  await page.getByLabel('How to match With a review').selectOption('exclude')
  const count = countOf((book) => !isLiked(book) && book.id % 5 === 0)
  await expectCount(page, count)
  await page.reload()
  await expectCount(page, count)
  await expect(reviews.getByLabel('Stars min')).toHaveValue('3')
  await expectAccessible(page)
})

test('shows, finds and excludes publishers by name', async ({ page }) => {
  const from = (...keys) => countOf(({ publisher }) => keys.includes(publisher))
  const publishers = field(page, 'publisher')
  await page.goto(`${library.url}/?publisher=2`)
  await expect(button(page, 'Remove Publisher: Bittern Press')).toBeVisible()
  await expect(publishers.getByRole('checkbox', { name: `Bittern Press ${from(2)}` })).toBeChecked()

  await publishers.locator('input[role=combobox]').fill('mara')
  const option = page.getByRole('option', { name: `Éditions du Marais ${from(5)}` })
  await option.hover()
  await expectAccessible(page)
  await option.click()
  await expectQuery(page, 'publisher=2&publisher=5')
  await expectCount(page, from(2, 5))
  await expect(button(page, 'Remove Publisher: Éditions du Marais')).toBeVisible()

  await button(page, 'Reset').click()
  await button(page, 'Exclude Kingfisher Lane').click()
  await expectCount(page, 120 - from(11))
  await page.reload()
  await expect(button(page, 'Remove Publisher: not Kingfisher Lane')).toBeVisible()
})

test("the search box finds a book by its title and its publisher's name", async ({ page }) => {
  await page.goto(library.url)
  await searchBox(page).fill('heron canals')
  await expectCount(
    page,
    countOf(({ id, publisher }) => publisher === 8 && id % 120 < 24),
  )
})

test('a date preset stays relative through a reload', async ({ page }) => {
  await page.goto(library.url)
  await page.getByLabel('Period for Acquired').selectOption('Last 30 days')
  await expectQuery(page, 'acquired.min=today-30d&acquired.max=today')
  await page.reload()
  await expectCount(
    page,
    countOf(({ daysHere }) => daysHere <= 30),
  )
  await expect(button(page, 'Remove Acquired: Last 30 days')).toBeVisible()
  await expect(page.getByLabel('Acquired from')).toHaveAttribute('type', 'date')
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

    await page.getByRole('checkbox', { name: /^Science/ }).check()
    await button(page, 'Search').click()
    await expect(page.getByRole('checkbox', { name: /^Science/ })).toBeChecked()
    await expect(titles(page)).toHaveCount(countOf((book) => matches(book) && book.id % 3 === 0))

    await page.getByLabel('Stars min').fill('many')
    await button(page, 'Search').click()
    await expect(field(page, 'reviews.stars').getByRole('alert')).toContainText('whole number')
  })
})
