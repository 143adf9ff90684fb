import { expect } from '@playwright/test'
import { expectAccessible } from './support/axe.ts'
import { button, expectQuery, field, pageLink, settled, test } from './support/fixtures.ts'

const STATES = {
  'the start': [''],
  'filters and snippets': [
    'text=list&keywords=Widgets&path=/Reference&words.min=100&author.missing=true',
  ],
  'a correction': ['text=palete&words.min=1'],
  'no results': ['text=list&words.min=900000'],
  'a date preset and an exclusion': [
    'modified.min=today-30d&modified.max=today&keywords.not=Widgets',
  ],
  'bad input': ['words.min=x&sort=nope'],
  'an alternative': [
    `where=${JSON.stringify({ $or: [{ title: 'CheckboxWidget' }, { words: 7 }] })}`,
  ],
  'the SQL': ['title=CheckboxWidget', (page) => button(page, 'Show SQL').click()],
  suggestions: [
    'keywords=Widgets',
    async (page) => {
      await field(page, 'keywords').locator('input[role=combobox]').fill('wid')
      await page.getByRole('option', { name: /^Widgets/ }).hover()
    },
  ],
}

for (const [name, [query, act]] of Object.entries(STATES)) {
  test(`axe finds nothing in ${name}`, async ({ page, wiki }) => {
    await page.goto(`${wiki}/?${query}`)
    await settled(page)
    await act?.(page)
    await expectAccessible(page)
  })
}

test('axe finds nothing while loading, or in an article, found or not', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?text=ListWidget`)
  await page.locator('.qbe-hit h2 a').first().click()
  await expect(page.locator('article h1')).toBeVisible()
  await expectAccessible(page)
  await page.goto(`${wiki}/wiki/nowhere`)
  await expect(page.getByRole('alert')).toBeVisible()
  await expectAccessible(page)
  await page.route('**/trpc/**', () => undefined)
  await page.goto(wiki)
  await expect(page.locator('.qbe-skeleton')).toBeVisible()
  await expectAccessible(page)
})

test('on a phone, the filters fold', async ({ page, wiki }) => {
  await page.setViewportSize({ width: 360, height: 740 })
  await page.goto(`${wiki}/?title=CheckboxWidget`)
  await settled(page)
  await expect(field(page, 'keywords')).toBeHidden()
  await page.getByRole('button', { name: /^Filters/ }).click()
  await expect(field(page, 'keywords')).toBeVisible()
  await expectAccessible(page)
})

test('right to left, the layout and the arrow keys are mirrored', async ({ page, wiki }) => {
  await page.goto(wiki)
  await settled(page)
  const isFilterFirst = async () =>
    (await page.locator('.qbe-side').boundingBox()).x <
    (await page.locator('.qbe-main').boundingBox()).x
  expect(await isFilterFirst()).toBe(true)
  await page.evaluate(() => (document.dir = 'rtl'))
  expect(await isFilterFirst()).toBe(false)
  const rightOf = (selector) =>
    page.locator(selector).evaluate((element) => element.getBoundingClientRect().right)
  expect(await rightOf('.qbe-count')).toBeCloseTo(await rightOf('.qbe-main'), 0)
  const bars = field(page, 'words').getByRole('toolbar').getByRole('button')
  await bars.first().press('ArrowLeft')
  await expect(bars.nth(1)).toBeFocused()
})

test('works by keyboard alone, and keeps the focus', async ({ page, wiki }) => {
  async function tabTo(target) {
    for (let presses = 0; presses < 300; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return
      await page.keyboard.press('Tab')
    }
    throw new Error(`Tab never reaches ${target}`)
  }
  const isInSearch = () => page.evaluate(() => document.activeElement.closest('.qbe') !== null)
  await page.goto(wiki)
  await settled(page)

  await tabTo(field(page, 'path').locator('.qbe-branches button').first())
  await page.keyboard.press('Enter')
  await expectQuery(page, 'path=/Reference')
  await settled(page)
  expect(await isInSearch()).toBe(true)

  await tabTo(field(page, 'keywords').locator('input[role=combobox]'))
  await page.keyboard.type('widgets')
  await expect(page.locator('.qbe-menu [role=option]').first()).toHaveText(/^Widgets/)
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  await expectQuery(page, 'path=/Reference&keywords=Widgets')
  await settled(page)

  await tabTo(button(page, 'Remove Keywords: Widgets'))
  await page.keyboard.press('Space')
  await expectQuery(page, 'path=/Reference')
  await settled(page)
  expect(await isInSearch()).toBe(true)

  await tabTo(pageLink(page, 'Next'))
  await page.keyboard.press('Enter')
  await expect(page).toHaveURL(/cursor=/)
  await expect(page.getByRole('group', { name: 'Results' })).toBeFocused()
})
