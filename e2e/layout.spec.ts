import { expect } from '@playwright/test'
import { openPlayground } from './playground/open.ts'
import { expectAccessible } from './support/axe.ts'
import {
  button,
  expectCount,
  expectQuery,
  field,
  pageLink,
  searchBox,
  settled,
  test,
  titles,
} from './support/fixtures.ts'

const scrollTop = (page) => page.evaluate(() => scrollY)

for (const [paging, link, position] of [
  ['steps', 'Next', /^21–40 of [\d,]+$/],
  ['numbers', '4', /^61–80 of [\d,]+$/],
  ['more', 'Load more', /^1–40 of [\d,]+$/],
]) {
  test(`paging by ${paging} survives reload and Back, with its scroll position`, async ({
    page,
    wiki,
  }) => {
    await openPlayground(page, wiki, { paging }, 'sort=title')
    await settled(page)
    await pageLink(page, link).click()
    await expect(page.locator('.qbe-position')).toHaveText(position)
    await settled(page)
    await expectAccessible(page)
    const shown = await titles(page).allInnerTexts()
    const last = titles(page).last().getByRole('link')
    await last.scrollIntoViewIfNeeded()
    await expect(last).toBeInViewport()
    const top = await scrollTop(page)
    expect(top).toBeGreaterThan(300)

    await page.reload()
    await expect(titles(page)).toHaveText(shown)
    await expect.poll(() => scrollTop(page)).toBe(top)
    await last.click()
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(shown.at(-1))
    await page.goBack()
    await expect(last).toBeFocused()
    await expect(titles(page)).toHaveText(shown)
    await expect.poll(() => scrollTop(page)).toBe(top)
  })
}

test('a table sorts by its headers, and takes the arrow keys', async ({ page, wiki }) => {
  await openPlayground(
    page,
    wiki,
    { columns: ['title', 'words', 'modified'], shortcut: false },
    'keywords=Widgets',
  )
  await button(page, 'Length in words').click()
  await button(page, 'Length in words').click()
  await expectQuery(page, 'keywords=Widgets&sort=-words')
  await expect(page.locator('th[aria-sort=descending]')).toHaveText('Length in words')
  await settled(page)
  const lengths = (await page.locator('td:nth-child(2)').allInnerTexts()).map(
    (text) => +text.replace(',', ''),
  )
  expect(lengths).toHaveLength(20)
  expect(lengths).toEqual(lengths.toSorted((a, b) => b - a))
  await page.keyboard.press('/')
  await expect(searchBox(page)).not.toBeFocused()
  await searchBox(page).press('ArrowDown')
  await expect(page.locator('td a').first()).toBeFocused()
  await expectAccessible(page)
  await page.setViewportSize({ width: 360, height: 700 })
  await expectAccessible(page)
})

test('the count and the hits stay in view when a filter low in the sidebar is ticked', async ({
  page,
  wiki,
}) => {
  await page.goto(wiki)
  const all = await settled(page)
  await titles(page).nth(12).scrollIntoViewIfNeeded()
  const checkbox = field(page, 'keywords').getByRole('checkbox').last()
  await checkbox.click()
  await expect(page).toHaveURL(/keywords=/)
  expect(await settled(page)).toBeLessThan(all)
  await expect(page.locator('.qbe-count')).toBeInViewport()
  await expect(titles(page).first()).toBeInViewport()
  await expect(field(page, 'keywords').getByRole('checkbox', { checked: true })).toBeInViewport()
})

test('on a phone the filters are a sheet, with the count in view', async ({ page, wiki }) => {
  await page.setViewportSize({ width: 375, height: 667 })
  await page.goto(wiki)
  await settled(page)
  await button(page, 'Filters').click()
  const sheet = page.getByRole('dialog', { name: 'Filters' })
  const checkbox = sheet.getByRole('checkbox', { name: /^Widgets \d+$/ })
  await checkbox.click()
  await expectQuery(page, 'keywords=Widgets')
  const show = sheet.getByRole('button', { name: /^Show \d{2,3} results$/ })
  await expect(show).toBeInViewport({ ratio: 1 })
  const count = Number(/\d+/.exec(await show.innerText())[0])
  await expectAccessible(page)
  await show.click()
  await expect(sheet).toBeHidden()
  await expectCount(page, count)
  await expect(button(page, 'Filters 1')).toBeFocused()
  await expect(titles(page).first()).toBeInViewport()
})
