import { expect } from '@playwright/test'
import { expectQuery, searchBox, settled, test, titles } from './support/fixtures.ts'

/** Holds back the real requests that match, until the result is called. */
async function hold(page, matches) {
  let release
  const released = new Promise((resolve) => (release = resolve))
  await page.route('**/trpc/**', async (route) => {
    if (matches(route.request())) await released
    await route.continue()
  })
  return release
}

test('hits do not wait for the count or the facets', async ({ page, wiki }) => {
  const release = await hold(page, (request) => /pages\.(count|facets)/.test(request.url()))
  await page.goto(wiki)
  await expect(titles(page)).toHaveCount(20)
  await expect(page.locator('.qbe-tally')).toHaveCount(0)
  release()
  await expect(page.locator('.qbe-tally').first()).toBeVisible()
})

test('hits stay while the next load, and a late answer is ignored', async ({ page, wiki }) => {
  await page.goto(wiki)
  await settled(page)
  const before = await titles(page).allInnerTexts()
  const release = await hold(page, (request) => request.postData().includes('palette'))
  await searchBox(page).fill('palette')
  await expect(page.locator('.qbe-results')).toHaveAttribute('aria-busy', 'true')
  expect(await titles(page).allInnerTexts()).toEqual(before)

  await searchBox(page).fill('CheckboxWidget')
  await expect(titles(page).first()).toContainText('CheckboxWidget')
  release()
  await page.unrouteAll({ behavior: 'wait' })
  await settled(page)
  await expect(titles(page).first()).toContainText('CheckboxWidget')
})

test('Back drops text that was still waiting for its pause', async ({ page, wiki }) => {
  await page.clock.install()
  await page.goto(wiki)
  await page.getByLabel('Sort by').selectOption('title')
  await expectQuery(page, 'sort=title')
  await page.clock.pauseAt(Date.now() + 600_000)
  await searchBox(page).fill('palette')
  await page.goBack()
  await page.clock.runFor(2000)
  await expectQuery(page, '')
  await expect(searchBox(page)).toHaveValue('')
})

test('waits for an input method to finish', async ({ page, wiki }) => {
  await page.clock.install()
  await page.goto(wiki)
  await searchBox(page).focus()
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Input.imeSetComposition', {
    text: 'いもり',
    selectionStart: 3,
    selectionEnd: 3,
  })
  await page.clock.runFor(2000)
  await expect(searchBox(page)).toHaveValue('いもり')
  await expectQuery(page, '')
  await devtools.send('Input.insertText', { text: '井守' })
  await expectQuery(page, 'text=井守')
})
