import { expect } from '@playwright/test'
import { expectAccessible } from './support/axe.ts'
import {
  button,
  expectCount,
  expectQuery,
  field,
  searchBox,
  settled,
  test,
  titles,
} from './support/fixtures.ts'

test('typed filters become chips, in one step of the history', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?text=list&words.gt=300&keywords.not=Widgets`)
  const expected = await settled(page)
  await page.goto(wiki)
  const all = await settled(page)
  await searchBox(page).pressSequentially('list words:>300 -keywords:widgets ', { delay: 40 })
  await expect(page).toHaveURL(/keywords\.not=Widgets/)
  await expectCount(page, expected)
  await expect(searchBox(page)).toHaveValue('list ')
  await expect(
    page.getByRole('button', { name: /^Remove Length in words: above 300/ }),
  ).toBeVisible()
  await expect(field(page, 'words').getByRole('textbox').first()).toHaveValue('300')
  await page.goBack()
  await expectCount(page, all)
  await expect(searchBox(page)).toHaveValue('')
})

test('the box completes names and values, and has help', async ({ page, wiki }) => {
  await page.goto(wiki)
  const all = await settled(page)
  const list = page.getByRole('listbox', { name: 'Filters to add' })
  await searchBox(page).pressSequentially('keyw')
  await list.getByRole('option', { name: /^keywords:/ }).click()
  await page.keyboard.type('widgets')
  const option = list.getByRole('option', { name: /^Widgets \d+$/ })
  const count = Number(/\d+/.exec(await option.innerText())[0])
  await expectCount(page, all)
  await page.keyboard.press('ArrowDown')
  await expectAccessible(page)
  await option.click()
  await expectQuery(page, 'keywords=Widgets')
  await expectCount(page, count)
  await expect(searchBox(page)).toBeFocused()

  await button(page, 'How to search').click()
  await expect(page.getByText('words:10..50')).toBeVisible()
  await expectAccessible(page)
  await page.keyboard.press('Escape')
  await expect(page.getByText('words:10..50')).toBeHidden()
})

test('the keyboard goes from anywhere to a hit, and back', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?sort=title`)
  await settled(page)
  const link = (at) => titles(page).nth(at).getByRole('link')
  for (const [keys, target] of [
    [['/'], searchBox(page)],
    [['Tab', 'Enter'], link(0)],
    [['Escape'], searchBox(page)],
    [['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowUp'], link(1)],
    [['ArrowUp', 'ArrowUp'], searchBox(page)],
  ]) {
    for (const key of keys) await page.keyboard.press(key)
    await expect(target).toBeFocused()
  }
  await expect(searchBox(page)).toHaveValue('')

  for (let presses = 0; presses < 15; presses++) await page.keyboard.press('ArrowDown')
  const title = await link(14).innerText()
  const top = await page.evaluate(() => scrollY)
  await page.keyboard.press('Enter')
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(title)
  await page.goBack()
  await expect(link(14)).toBeFocused()
  expect(await page.evaluate(() => scrollY)).toBe(top)
  expect(top).toBeGreaterThan(500)
})

test('a slash is text in any input', async ({ page, wiki }) => {
  await page.goto(wiki)
  await field(page, 'title').getByRole('textbox').pressSequentially('a/b')
  await expectQuery(page, 'title=a/b')
})
