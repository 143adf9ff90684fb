import { expect } from '@playwright/test'
import { text } from 'node:stream/consumers'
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

test('searches as you type, with the last word half typed', async ({ page, wiki }) => {
  await page.goto(wiki)
  const all = await settled(page)
  expect(all).toBeGreaterThan(1500)
  await searchBox(page).pressSequentially('checkboxwid')
  await expectQuery(page, 'text=checkboxwid')
  await expect(titles(page).first()).toContainText('CheckboxWidget')
  await expect(page.locator('.qbe-hit mark').first()).toHaveText(/^checkbox/i)
  expect(await settled(page)).toBeLessThan(all)
  await expect(searchBox(page)).toBeFocused()

  await page.goBack()
  await expectCount(page, all)
  await expect(searchBox(page)).toHaveValue('')
})

test('filters, sorts and pages, and keeps it all through reload and Back', async ({
  page,
  wiki,
}) => {
  await page.goto(wiki)
  await field(page, 'words').getByRole('textbox').first().fill('300')
  await expectQuery(page, 'words.min=300')
  await page.getByLabel('Sort by').selectOption('-words')
  await expectQuery(page, 'words.min=300&sort=-words')
  const lengths = async () => {
    await settled(page)
    const facts = await page.locator('.facts').allInnerTexts()
    return facts.map((fact) => Number(/([\d,]+) words/.exec(fact)[1].replace(',', '')))
  }
  const first = await lengths()
  await pageLink(page, 'Next').click()
  await expect(page).toHaveURL(/cursor=/)
  const second = await lengths()
  expect([first.length, second.length]).toEqual([20, 20])
  expect([...first, ...second]).toEqual([...first, ...second].sort((a, b) => b - a))
  expect(second.at(-1)).toBeGreaterThanOrEqual(300)

  await page.reload()
  expect(await lengths()).toEqual(second)
  await expect(page.getByLabel('Sort by')).toHaveValue('-words')
  await pageLink(page, 'Previous').click()
  await expect.poll(lengths).toEqual(first)
  await page.goBack()
  await expect.poll(lengths).toEqual(second)
})

test('an article leads back into search', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?text=ListWidget`)
  await page.getByRole('link', { name: 'ListWidget', exact: true }).first().click()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('ListWidget')
  await page.reload()
  await page.getByRole('list', { name: 'Keywords of this page' }).getByText('Widgets').click()
  await expectQuery(page, 'keywords=Widgets')
  await expect(field(page, 'keywords').getByRole('checkbox', { name: /^Widgets/ })).toBeChecked()
  await page.goBack()
  await page.getByRole('list', { name: 'Sections' }).getByRole('link').first().click()
  await expect(page).toHaveURL(/\?path=%2F\w+$/)
})

test('shows the SQL and its values', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?words.min=4321`)
  await button(page, 'Show SQL').click()
  const panel = page.getByRole('region', { name: 'SQL' })
  await expect(panel.locator('pre')).toContainText('>= $1')
  await expect(panel.locator('dd').first()).toHaveText('4321')
})

test('corrects a spelling with no click, and offers the text as typed', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?text=palete+editor`)
  await expect(page.locator('.qbe-notice')).toContainText('Showing results for “palette editor”.')
  await expect(page.locator('.qbe-hit mark').first()).toHaveText(/^(palette|editor)/i)
  await button(page, 'Search instead for “palete editor”').click()
  await expect(searchBox(page)).toHaveValue(/"palete"/)
  await expectCount(page, 0)
})

test('shows a bad value at its field, and searches the rest', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?keywords=Widgets`)
  const count = await settled(page)
  await page.goto(`${wiki}/?keywords=Widgets&modified.min=2023-02-30&sort=nope`)
  await expect(field(page, 'modified').getByRole('alert')).toContainText('2023-02-30')
  await expect(page.getByRole('alert').filter({ hasText: 'nope' })).toBeVisible()
  await expectCount(page, count)
  await field(page, 'words').getByRole('textbox').first().fill('2.5')
  await expect(field(page, 'words').getByRole('alert')).toContainText('whole number')
})

test('offers the first page for a damaged cursor', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?keywords=Widgets&cursor=damaged`)
  await expect(page.getByText('The cursor is damaged')).toBeVisible()
  await button(page, 'First page').click()
  await expect(titles(page)).toHaveCount(20)
})

test('shows a date range from the URL, and Reset empties it', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?modified.min=2021-03-01&modified.max=2021-03-31`)
  const [from, to] = ['from', 'to'].map((bound) => page.getByLabel(`Last edited ${bound}`))
  await expect(from).toHaveValue('2021-03-01')
  await expect(to).toHaveValue('2021-03-31')
  expect(await settled(page)).toBeGreaterThan(0)
  for (const fact of await page.locator('.facts').allInnerTexts())
    expect(fact).toMatch(/Mar \d+, 2021/)
  await button(page, 'Reset').click()
  await expectQuery(page, '')
  await expect(from).toHaveValue('')
})

test('exports the whole search', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?keywords=Widgets`)
  const count = await settled(page)
  const download = page.waitForEvent('download')
  await button(page, 'Download as JSON Lines').click()
  const lines = (await text(await (await download).createReadStream())).trimEnd().split('\n')
  expect(count).toBeGreaterThan(20)
  expect(lines.map((line) => JSON.parse(line).keywords.includes('Widgets'))).toEqual(
    Array(count).fill(true),
  )
})

test('runs a search too long for a GET, and reloads it', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?keywords=Widgets`)
  const count = await settled(page)
  const unknown = Array.from({ length: 999 }, (_, at) => ['keywords', `${at}`.padEnd(100, 'x')])
  await page.goto(`${wiki}/#?${new URLSearchParams([...unknown, ['keywords', 'Widgets']])}`)
  await expectCount(page, count)
  await page.getByLabel('Sort by').selectOption('title')
  await expect(page).toHaveURL(/#\?.*sort=title$/)
  await page.reload()
  await expectCount(page, count)
})
